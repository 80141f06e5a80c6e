package versions

import (
	"cmp"
	"fmt"
	"maps"
	"strconv"
)

// This file is the one place that tells what rules a stored file follows.

// The keys under which stored settings note the Choices. Each is left out where the first version would not have it.
const (
	versionKey  = "the version of the defaults"
	searchKey   = "-search"
	ensembleKey = "-ensemble"
	encodingKey = "the encoding"
)

// IfAbsent returns the value that stored settings mean by leaving out one of those keys, or "" for any other key.
func IfAbsent(key string) string {
	return map[string]string{searchKey: "whole", ensembleKey: "1", encodingKey: "plain"}[key]
}

// lastUnnoted is the last version that stored work does not name. The other choices tell those versions apart.
const lastUnnoted Version = 2

// Choices are the decisions of the defaults that a checkpoint or a campaign notes among its settings.
type Choices struct {
	Version        Version
	Blockwise      bool
	EnsembleSize   int
	RobustEncoding bool
}

// Note adds c to the settings of work that is to be stored.
func (c Choices) Note(settings map[string]string) {
	if v := cmp.Or(c.Version, Latest); v > lastUnnoted {
		settings[versionKey] = strconv.Itoa(int(v))
	}
	if c.Blockwise {
		settings[searchKey] = "neurons"
	}
	if c.EnsembleSize > 1 {
		settings[ensembleKey] = strconv.Itoa(c.EnsembleSize)
	}
	if c.RobustEncoding {
		settings[encodingKey] = "robust"
	}
}

// Of returns the choices that the settings of a checkpoint or of a campaign's problem note. Their Version may fail [Version.Check].
func Of(settings map[string]string) Choices {
	size, _ := strconv.Atoi(settings[ensembleKey])
	c := Choices{Blockwise: settings[searchKey] != "", EnsembleSize: max(size, 1), RobustEncoding: settings[encodingKey] != ""}
	noted, err := strconv.Atoi(settings[versionKey])
	switch {
	case err == nil:
		c.Version = Version(noted)
	case c == Choices{EnsembleSize: 1}: // version 2 gives the same with these choices
		c.Version = First
	default:
		c.Version = lastUnnoted
	}
	return c
}

// WithoutDefaults returns those of a campaign's settings that are the same whichever version began it.
func WithoutDefaults(settings map[string]string) map[string]string {
	stable := maps.Clone(settings)
	delete(stable, versionKey)
	delete(stable, encodingKey)
	return stable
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
	if v < 0 {
		return fmt.Errorf("there is no version %d of the defaults", v)
	}
	if v > Latest {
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

// A Table is a data set that can also be read as an earlier version did.
type Table[T any] interface{ AsReadIn(Version) T }

// AsStored returns the reading of a table that stored work began with, or else the table as it is.
// Such work knows its data by a hash, so isStored has to tell.
func AsStored[T Table[T]](table T, begun Choices, isStored func(T) bool) T {
	for v := min(max(begun.Version, lastUnnoted), Latest); v >= First; v-- {
		reading := table.AsReadIn(v)
		if isStored(reading) {
			return reading
		}
	}
	return table
}
