package versions

import (
	"cmp"
	"fmt"
	"strconv"
)

// This file is the one place that tells what rules a stored file follows.

// The keys under which stored settings note three choices. Each is left out where the choice is that of the first version.
const (
	SearchKey   = "-search"
	EnsembleKey = "-ensemble"
	EncodingKey = "the encoding"
)

// Choices are the decisions of the defaults that a checkpoint or a campaign notes among its settings.
type Choices struct {
	Blockwise      bool
	EnsembleSize   int
	RobustEncoding bool
}

// Note adds c to the settings of work that is to be stored.
func (c Choices) Note(settings map[string]string) {
	if c.Blockwise {
		settings[SearchKey] = "neurons"
	}
	if c.EnsembleSize > 1 {
		settings[EnsembleKey] = strconv.Itoa(c.EnsembleSize)
	}
	if c.RobustEncoding {
		settings[EncodingKey] = "robust"
	}
}

// Defaults say how to fill in what a user leaves open. The zero value is for new work.
type Defaults struct {
	Version Version
	// Begun is nil, or what stored work has chosen already. It goes before the rules of Version.
	Begun *Choices
}

// Of returns the defaults of a checkpoint or of a campaign's problem, from the version that it notes and its settings.
// The files of versions 1 and 2 note none.
func Of(noted Version, settings map[string]string) Defaults {
	size, _ := strconv.Atoi(settings[EnsembleKey])
	begun := Choices{
		Blockwise:      settings[SearchKey] != "",
		EnsembleSize:   max(size, 1),
		RobustEncoding: settings[EncodingKey] != "",
	}
	inferred := First
	if begun != (Choices{EnsembleSize: 1}) {
		inferred = 2
	}
	return Defaults{Version: cmp.Or(noted, inferred), Begun: &begun}
}

// Noted returns what stored work notes as its version. That is 0, for nothing, where [Of] can do without.
func (v Version) Noted() Version {
	v = cmp.Or(v, Latest)
	if v <= 2 {
		return 0
	}
	return v
}

// OfEdition returns the version whose rules read a model's table, given the edition that the model notes.
func OfEdition(edition int) Version { return max(Version(edition), First) }

// Edition is the inverse of OfEdition. The first version notes none.
func (v Version) Edition() int {
	edition := ReaderEdition.In(v)
	if edition == First {
		return 0
	}
	return int(edition)
}

// Check refuses a version of the defaults that this program does not have.
func (v Version) Check() error {
	if v < 0 || v > Latest {
		return fmt.Errorf("version %d of the defaults needs a newer Wolfnet; this one has versions %d to %d", v, First, Latest)
	}
	return nil
}

// CheckFormat refuses a file whose format is newer than this program reads.
func CheckFormat(stored, newest int) error {
	if stored > newest {
		return fmt.Errorf("format version %d needs a newer Wolfnet; this one reads up to version %d", stored, newest)
	}
	return nil
}

// A Table is a data set that can also be read as the first version did.
type Table[T any] interface {
	comparable
	Former() T
}

// AsStored returns the reading of a table that stored work began with, or else the table as it is.
// Such work knows its data by a hash, so isStored has to tell.
func AsStored[T Table[T]](table T, isStored func(T) bool) T {
	if isStored(table) {
		return table
	}
	if former := table.Former(); former != table && isStored(former) {
		return former
	}
	return table
}

// AsRead returns the reading of a table that version v has.
func AsRead[T Table[T]](table T, v Version) T {
	if v == First {
		return table.Former()
	}
	return table
}
