package parquet

import (
	"time"

	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// Dates and times become ISO 8601 text, so that they are read as any other file's are.
const (
	clockLayout = time.TimeOnly + ".999999999"
	localLayout = time.DateOnly + " " + clockLayout
	zonedLayout = localLayout + "Z07:00"
)

// sinceEpoch returns the moment so many ticks after 1970 began. A time.Duration would overflow in 2262.
func sinceEpoch(ticks int64, tick time.Duration) time.Time {
	perSecond := int64(time.Second / tick)
	return time.Unix(ticks/perSecond, ticks%perSecond*int64(tick)).UTC()
}

func spellDate(value []byte) string {
	return sinceEpoch(signed(value)*unixday.SecondsPerDay, time.Second).Format(time.DateOnly)
}

func timeSpeller(tick time.Duration) func(value []byte) string {
	return func(value []byte) string { return sinceEpoch(signed(value), tick).Format(clockLayout) }
}

// timestampSpeller spells timestamps as the clocks of a zone show them or, if that is nil, without one.
func timestampSpeller(tick time.Duration, zone *time.Location) func(value []byte) string {
	return func(value []byte) string {
		t := sinceEpoch(signed(value), tick)
		if zone == nil {
			return t.Format(localLayout)
		}
		_, offset := t.In(zone).Zone()
		if offset%60 == 0 { // the layout has no room for the seconds of an old local mean time
			t = t.In(zone)
		}
		return t.Format(zonedLayout)
	}
}

// spellInt96 spells the timestamp of Spark and Impala: the nanoseconds of the day, and then its Julian day number.
func spellInt96(value []byte) string {
	const julianDayOfEpoch = 2_440_588
	days := signed(value[8:]) - julianDayOfEpoch
	return time.Unix(days*unixday.SecondsPerDay, signed(value[:8])).UTC().Format(localLayout)
}

// convertDurations gives seconds, so that a model does not depend on the unit that a writer chose.
func convertDurations(tick time.Duration) converter {
	perSecond := float64(time.Second / tick)
	return func(v values) (records.Cells, error) {
		seconds := make([]float64, v.count)
		for i := range seconds {
			seconds[i] = float64(signed(v.at(i))) / perSecond
		}
		return records.Cells{Numbers: seconds}, nil
	}
}
