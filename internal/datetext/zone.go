package datetext

import (
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// A Zone is the time zone that a cell names. The zero Zone is none, and counts as UTC.
type Zone struct {
	Name   string `json:"name,omitzero"`   // such as +01:00, CET or Europe/Paris
	Offset int    `json:"offset,omitzero"` // in seconds east of UTC
}

const offsetLayout = "-07:00"

// ZoneOf returns that of t, or none for UTC.
func ZoneOf(t time.Time) Zone {
	_, offset := t.Zone()
	if offset == 0 {
		return Zone{}
	}
	return Zone{Name: t.Format(offsetLayout), Offset: offset}
}

// Suffix returns the text that follows a time in z.
func (z Zone) Suffix() string {
	if z.Name != "" && isLetter(z.Name[0]) {
		return " " + z.Name
	}
	return z.Name
}

// parseOffset reads what may follow a time: nothing, Z, UTC, +01:00, GMT-5 and so on.
func parseOffset(text string) (Zone, bool) {
	if text == "" {
		return Zone{}, true
	}
	for _, utc := range [...]string{"Z", "UTC", "GMT"} {
		text = strings.TrimPrefix(text, utc)
	}
	if text == "" {
		return Zone{Name: "+00:00"}, true
	}
	offset, after, ok := cutSexagesimal(text[1:])
	sign := text[0]
	if !ok || after != "" && after != " UTC" || sign != '+' && sign != '-' {
		return Zone{}, false
	}
	zone := Zone{Name: string(sign) + time.Time{}.Add(offset).Format("15:04"), Offset: int(offset.Seconds())}
	if sign == '-' {
		zone.Offset = -zone.Offset
	}
	return zone, true
}

// hoursEast holds the usual abbreviations. One with several meanings has its most common, which
// does no harm within a file: the dates keep their order and their spacing, and forecasts keep the name.
var hoursEast = map[string]float64{
	"UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3,
	"WAT": 1, "CAT": 2, "SAST": 2, "EAT": 3, "PKT": 5, "IST": 5.5, "WIB": 7, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9,
	"AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"NST": -3.5, "NDT": -2.5, "BRT": -3, "ART": -3, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5,
	"MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10,
}

// parseWithZoneName is parseText for a cell that ends in a name such as CET, Europe/Paris or [Europe/Paris].
func (s Style) parseWithZoneName(cell string) (wall time.Time, zone Zone, ok bool) {
	cut := strings.LastIndexAny(cell, " [")
	if cut < 0 {
		return time.Time{}, Zone{}, false
	}
	wall, zone, ok = s.parseText(strings.TrimSpace(cell[:cut]))
	if !ok {
		return time.Time{}, Zone{}, false
	}
	name := strings.TrimSuffix(cell[cut+1:], "]")
	offset, isKnown := offsetOf(name, wall)
	if zone == (Zone{}) { // otherwise the cell has the offset too
		zone = Zone{Name: name, Offset: offset}
	}
	return wall, zone, isKnown
}

// zoneField stands for the zone in a Layout. Package time's own MST would take a name that it does not know for UTC.
const zoneField = "\x00"

// zoneSpelling matches what may be a zone: an offset such as GMT+01:00 or -0500, or a name.
var zoneSpelling = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(GMT|UTC)?[+-]\d\d?:?\d\d|[A-Za-z][A-Za-z_/]*`)
})

// parseZonedLayout reads a cell whose zone stands where the layout has zoneField, as in Wed Jan 01 00:00:00 CET 2020.
func parseZonedLayout(layout, cell string) (days float64, zone Zone, ok bool) {
	for _, span := range zoneSpelling().FindAllStringIndex(cell, -1) {
		wall, err := time.Parse(layout, cell[:span[0]]+zoneField+cell[span[1]:])
		if err != nil {
			continue
		}
		name := cell[span[0]:span[1]]
		zone, ok = parseOffset(name)
		if !ok {
			zone.Name = name
			zone.Offset, ok = offsetOf(name, wall)
		}
		return unixday.Of(wall.Add(-time.Duration(zone.Offset) * time.Second)), zone, ok
	}
	return 0, Zone{}, false
}

// offsetOf returns that of a named zone when its clocks show wall.
func offsetOf(name string, wall time.Time) (seconds int, ok bool) {
	if hours, ok := hoursEast[name]; ok {
		return int(hours * 3600), true
	}
	location := loadLocation(name)
	if location == nil {
		return 0, false
	}
	_, seconds = time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), 0, 0, location).Zone()
	return seconds, true
}

// locations caches the zone database, which would otherwise be read for every cell.
var locations sync.Map

// loadLocation returns nil unless name is in the zone database, as Europe/Paris is.
func loadLocation(name string) *time.Location {
	if cached, ok := locations.Load(name); ok {
		return cached.(*time.Location)
	}
	if !strings.Contains(name, "/") {
		return nil
	}
	location, err := time.LoadLocation(name)
	if err != nil {
		return nil
	}
	locations.Store(strings.Clone(name), location)
	return location
}
