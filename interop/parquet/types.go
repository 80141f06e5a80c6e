package parquet

import (
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/wolfnet-go/wolfnet/internal/datetext"
	"github.com/wolfnet-go/wolfnet/internal/records"
)

// interpret returns how the values of a leaf become cells, and what its type says of them. The converter is nil if they cannot.
func interpret(e *format.SchemaElement, hint arrowHint) (converter, records.Declaration) {
	var (
		plain      records.Declaration
		labels     = records.Declaration{Literal: true, Categories: true}
		dates      = records.Declaration{Dates: datetext.Style{Layout: time.DateOnly}}
		timestamps = records.Declaration{Dates: datetext.Style{Layout: time.DateTime}}
	)
	physical, width := e.Type.V, valueWidth(e)
	isInteger := physical == format.Int32 || physical == format.Int64
	isBytes := physical == format.ByteArray || physical == format.FixedLenByteArray && width > 0

	switch t := logicalType(e).(type) {
	case nil, *format.NullType:
		return interpretPhysical(physical, hint, timestamps)
	case *format.StringType, *format.EnumType:
		if isBytes {
			return convertStrings, labels
		}
	case *format.UUIDType:
		if width == uuidSize {
			return spellEach(spellUUID), labels
		}
	case *format.IntType:
		switch {
		case isInteger && t.IsSigned:
			return interpretPhysical(physical, hint, timestamps)
		case isInteger:
			return convertUnsigned, plain
		}
	case *format.Float16Type:
		if width == 2 {
			return convertFloats(float16Value), plain
		}
	case *format.DecimalType:
		if (isInteger || isBytes) && 0 <= t.Scale && t.Scale <= maxDecimalDigits {
			return convertDecimals(int(t.Scale), isInteger), plain
		}
	case *format.DateType:
		if physical == format.Int32 {
			return spellEach(spellDate), dates
		}
	case *format.TimeType:
		if isInteger && tickOf(t.Unit) > 0 {
			return spellEach(timeSpeller(tickOf(t.Unit))), plain
		}
	case *format.TimestampType:
		if physical == format.Int64 && tickOf(t.Unit) > 0 {
			return spellEach(timestampSpeller(tickOf(t.Unit), zoneOf(t, hint))), timestamps
		}
	case *format.JsonType, *format.BsonType:
		return nil, records.Declaration{Unreadable: "nested values (JSON)"}
	}
	return nil, records.Declaration{Unreadable: "values of a type that is not supported"}
}

// interpretPhysical is interpret for a leaf with no logical type.
func interpretPhysical(physical format.Type, hint arrowHint, timestamps records.Declaration) (converter, records.Declaration) {
	var plain records.Declaration
	switch physical {
	case format.Boolean:
		return spellEach(spellBoolean), plain
	case format.Int32, format.Int64:
		if hint.tick > 0 {
			return convertDurations(hint.tick), plain
		}
		return convertSigned, plain
	case format.Int96:
		return spellEach(spellInt96), timestamps
	case format.Float:
		return convertFloats(float32Value), plain
	case format.Double:
		return convertFloats(float64Value), plain
	}
	return nil, records.Declaration{Unreadable: "binary values"}
}

// logicalType returns that of a leaf, which older writers give as a converted type, or nil if it has none.
func logicalType(e *format.SchemaElement) format.LogicalTypeValue {
	if e.LogicalType.Value != nil || !e.ConvertedType.Valid {
		return e.LogicalType.Value
	}
	millis := format.TimeUnit{Value: &format.MilliSeconds{}}
	micros := format.TimeUnit{Value: &format.MicroSeconds{}}
	switch e.ConvertedType.V {
	case deprecated.UTF8, deprecated.Enum:
		return &format.StringType{}
	case deprecated.Int8, deprecated.Int16, deprecated.Int32, deprecated.Int64:
		return &format.IntType{IsSigned: true}
	case deprecated.Uint8, deprecated.Uint16, deprecated.Uint32, deprecated.Uint64:
		return &format.IntType{}
	case deprecated.Decimal:
		return &format.DecimalType{Scale: e.Scale.V}
	case deprecated.Date:
		return &format.DateType{}
	case deprecated.TimeMillis:
		return &format.TimeType{Unit: millis}
	case deprecated.TimeMicros:
		return &format.TimeType{Unit: micros}
	case deprecated.TimestampMillis:
		return &format.TimestampType{IsAdjustedToUTC: true, Unit: millis}
	case deprecated.TimestampMicros:
		return &format.TimestampType{IsAdjustedToUTC: true, Unit: micros}
	case deprecated.Json, deprecated.Bson:
		return &format.JsonType{}
	}
	return &format.VariantType{} // stands for any that is not supported, such as an interval
}

// tickOf returns the length of a unit, or 0 if it is unknown.
func tickOf(unit format.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	case *format.NanoSeconds:
		return time.Nanosecond
	}
	return 0
}

// zoneOf returns the zone in which timestamps are spelled, or nil if they have none. An unknown one gives the same moments in UTC.
func zoneOf(t *format.TimestampType, hint arrowHint) *time.Location {
	if !t.IsAdjustedToUTC {
		return nil
	}
	fixed, err := time.Parse("-07:00", hint.zone)
	if err == nil {
		_, offset := fixed.Zone()
		return time.FixedZone("", offset)
	}
	named, err := time.LoadLocation(hint.zone)
	if err != nil || named == time.Local {
		return time.UTC
	}
	return named
}
