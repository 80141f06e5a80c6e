package parquet

import (
	"encoding/base64"
	"encoding/json"
	"time"

	flatbuffers "github.com/google/flatbuffers/go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// This file reads what Arrow and pandas note in the footer. A file is whole without those notes, so bad ones count as none.

// lookup returns the note with the given key, or "".
func lookup(footer *format.FileMetaData, key string) string {
	for _, note := range footer.KeyValueMetadata {
		if note.Key == key {
			return note.Value
		}
	}
	return ""
}

// pandasIndex returns the names of the columns that hold the index of a data frame.
func pandasIndex(note string) map[string]bool {
	var frame struct {
		Index []any `json:"index_columns"` // a range of numbers is an object here, and has no column
	}
	if err := json.Unmarshal([]byte(note), &frame); err != nil {
		return nil
	}
	names := map[string]bool{}
	for _, level := range frame.Index {
		name, isColumn := level.(string)
		if isColumn {
			names[records.Clean(name)] = true
		}
	}
	return names
}

// An arrowHint is what Arrow knows of a column, and Parquet has no type for.
type arrowHint struct {
	zone string        // of a timestamp, such as Europe/Paris or +01:00
	tick time.Duration // the unit of a duration; 0 for any other type
}

// The places of some fields in the tables of Arrow's Message.fbs and Schema.fbs, and two members of its union Type.
const (
	messageHeaderSlot = 8
	schemaFieldsSlot  = 6
	fieldTypeKindSlot = 8
	fieldTypeSlot     = 10
	timestampZoneSlot = 6
	durationUnitSlot  = 4

	arrowTimestamp = 10
	arrowDuration  = 18
)

// readArrowHints returns a hint for each of so many columns, from an Arrow schema in base64.
func readArrowHints(note string, columns int) (hints []arrowHint) {
	const prefixSize = 8 // a marker, and the size of the message
	hints = make([]arrowHint, max(columns, 0))
	data, err := base64.StdEncoding.DecodeString(note)
	if err != nil || len(data) <= prefixSize {
		return hints
	}
	defer func() {
		if recover() != nil { // flatbuffers trusts its offsets
			clear(hints)
		}
	}()
	data = data[prefixSize:]
	message := flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}
	schema := childTable(message, messageHeaderSlot)
	fields := flatbuffers.UOffsetT(schema.Offset(schemaFieldsSlot))
	if fields == 0 || schema.VectorLen(fields) != columns {
		return hints
	}
	for j := range hints {
		place := schema.Vector(fields) + flatbuffers.UOffsetT(j*flatbuffers.SizeUOffsetT)
		hints[j] = fieldHint(flatbuffers.Table{Bytes: data, Pos: schema.Indirect(place)})
	}
	return hints
}

func fieldHint(field flatbuffers.Table) arrowHint {
	switch field.GetByteSlot(fieldTypeKindSlot, 0) {
	case arrowTimestamp:
		timestamp := childTable(field, fieldTypeSlot)
		zone := flatbuffers.UOffsetT(timestamp.Offset(timestampZoneSlot))
		if zone != 0 {
			return arrowHint{zone: timestamp.String(timestamp.Pos + zone)}
		}
	case arrowDuration:
		const defaultUnit = 1
		ticks := [...]time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}
		duration := childTable(field, fieldTypeSlot)
		return arrowHint{tick: ticks[duration.GetInt16Slot(durationUnitSlot, defaultUnit)]}
	}
	return arrowHint{}
}

func childTable(parent flatbuffers.Table, slot flatbuffers.VOffsetT) (child flatbuffers.Table) {
	parent.Union(&child, flatbuffers.UOffsetT(parent.Offset(slot)))
	return child
}
