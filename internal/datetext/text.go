package datetext

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// parseText reads a date, a time of day, or a date and then a time. It returns them as the zone's clocks show them.
func (s Style) parseText(cell string) (wall time.Time, zone Zone, ok bool) {
	const longest = 64
	if len(cell) > longest {
		return time.Time{}, Zone{}, false
	}
	date, clock := splitClock(cell)
	var sinceMidnight time.Duration
	if clock != "" {
		sinceMidnight, zone, ok = parseClock(clock)
		if !ok {
			return time.Time{}, Zone{}, false
		}
		if date == "" {
			return unixday.Time(0).Add(sinceMidnight), zone, true
		}
	}
	day, ok := s.parseDay(date)
	return day.Add(sinceMidnight), zone, ok
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// splitClock cuts a cell where its time starts: at the hour before a colon, or after the T of 20200131T1015.
func splitClock(cell string) (date, clock string) {
	start := strings.IndexByte(cell, ':')
	t := strings.IndexByte(cell, 'T')
	if t > 0 && t < len(cell)-1 && celltext.IsDigit(cell[t-1]) && celltext.IsDigit(cell[t+1]) {
		return cell[:t], cell[t+1:]
	}
	if start < 0 {
		return cell, ""
	}
	for start > 0 && celltext.IsDigit(cell[start-1]) {
		start--
	}
	return strings.TrimRight(cell[:start], ", "), cell[start:]
}

// IsTimeAlone reports whether a cell starts with a time of day, and so has no date.
func IsTimeAlone(cell string) bool {
	date, clock := splitClock(cell)
	return date == "" && clock != ""
}

// parseClock reads a time such as 9:05, 09:05:30.25+01:00, 0905Z or 9:05 PM, as the time since midnight in its zone.
func parseClock(text string) (time.Duration, Zone, bool) {
	since, rest, ok := cutSexagesimal(text)
	rest = strings.ToUpper(strings.TrimSpace(rest))
	if strings.HasPrefix(rest, "AM") || strings.HasPrefix(rest, "PM") {
		ok = ok && since < 13*time.Hour
		since %= 12 * time.Hour
		if rest[0] == 'P' {
			since += 12 * time.Hour
		}
		rest = strings.TrimSpace(rest[2:])
	}
	zone, isZone := parseOffset(rest)
	return since, zone, ok && isZone
}

// cutSexagesimal splits off hours, and any minutes, seconds and fraction, with or without colons.
func cutSexagesimal(text string) (d time.Duration, rest string, ok bool) {
	rest = text
	for _, unit := range [...]time.Duration{time.Hour, time.Minute, time.Second} {
		digits, _ := celltext.CutRun(rest, celltext.IsDigit)
		digits = digits[:min(len(digits), 2)]
		n, err := strconv.Atoi(digits)
		if err != nil || n > 59 || len(digits) == 1 && unit != time.Hour {
			return 0, "", false
		}
		d += time.Duration(n) * unit
		rest = rest[len(digits):]
		goesOn := rest != "" && (rest[0] == ':' || celltext.IsDigit(rest[0]))
		if !goesOn {
			break
		}
		rest = strings.TrimPrefix(rest, ":")
	}
	if rest != "" && (rest[0] == '.' || rest[0] == ',') && len(text)-len(rest) >= len("hhmmss") {
		var digits string
		digits, rest = celltext.CutRun(rest[1:], celltext.IsDigit)
		fraction, _ := strconv.ParseFloat("0."+digits, 64)
		d += time.Duration(fraction * float64(time.Second))
	}
	return d, rest, d <= 24*time.Hour
}

// The parts of a date, in the order in which they are written.
type parts struct {
	numbers   [3]string
	count     int
	month     int    // if it is named
	monthAt   int    // the count of numbers before its name
	marker    byte   // the Q of a quarter, the M of a month or the W of a week
	separator string // the last between two parts
	firstYear int    // see Style
}

// cutParts is false for text with more than three numbers, or with a word that is no part of a date.
func cutParts(text string) (p parts, ok bool) {
	for text != "" {
		var run string
		switch {
		case celltext.IsDigit(text[0]) && p.count < len(p.numbers):
			p.numbers[p.count], text = celltext.CutRun(text, celltext.IsDigit)
			p.count++
		case isLetter(text[0]):
			run, text = celltext.CutRun(text, isLetter)
			if !p.addWord(strings.ToLower(run)) {
				return p, false
			}
		case strings.IndexByte("-/., ", text[0]) >= 0 && (p.count > 0 || p.month > 0 || text[0] != '-'):
			p.separator, text = text[:1], text[1:]
		default:
			return p, false
		}
	}
	return p, true
}

func (p *parts) addWord(word string) bool {
	switch word {
	case "st", "nd", "rd", "th", "of":
		return true
	case "q", "m", "w":
		p.marker = word[0]
		return true
	}
	abbreviates := func(name string) bool { return len(word) >= 3 && strings.HasPrefix(strings.ToLower(name), word) }
	for m := time.January; m <= time.December; m++ {
		if p.month == 0 && abbreviates(m.String()) {
			p.month, p.monthAt = int(m), p.count
			return true
		}
	}
	for d := time.Sunday; d <= time.Saturday; d++ {
		if abbreviates(d.String()) {
			return true
		}
	}
	return false
}

// parseDay reads a date without a time. A month or a quarter stands for its first day.
func (s Style) parseDay(text string) (time.Time, bool) {
	p, ok := cutParts(text)
	p.firstYear = s.FirstYear
	a, b, c := p.numbers[0], p.numbers[1], p.numbers[2]
	switch {
	case !ok || p.marker == 'm' && s.Basic:
		return time.Time{}, false
	case p.marker != 0:
		return p.period()
	case p.month > 0:
		return p.withNamedMonth()
	case p.count == 1 && len(a) == 8 && len(text) == 8: // 20200131
		return p.calendar(a[:4], a[4:6], a[6:])
	case p.count == 2 && (p.separator == "-" || p.separator == "/"):
		return p.yearAndMonth()
	case p.count < 3 || p.separator == ",":
		return time.Time{}, false
	case len(a) == 4: // 2020-01-31
		return p.calendar(a, b, c)
	case len(c) == 2 && p.separator != "/" && len(a)+len(b) < 4: // the version 1.2.10
		return time.Time{}, false
	case s.Order == DayFirst:
		return p.calendar(c, b, a)
	case s.Order == MonthFirst:
		return p.calendar(c, a, b)
	}
	return time.Time{}, false
}

// yearAndMonth reads 2020-01 or 01/2020, but no range such as 10-12.
func (p parts) yearAndMonth() (time.Time, bool) {
	year, month := p.numbers[0], p.numbers[1]
	if len(month) == 4 {
		year, month = month, year
	}
	t, ok := p.calendar(year, month, "1")
	return t, ok && len(year) == 4
}

func (p parts) withNamedMonth() (time.Time, bool) {
	a, b := p.numbers[0], p.numbers[1]
	month := strconv.Itoa(p.month)
	switch {
	case p.count == 1 && (len(a) == 4 || p.monthAt == 0 && p.separator == "-"): // January 2020, or Excel's Jan-20
		return p.calendar(a, month, "1")
	case p.count != 2:
		return time.Time{}, false
	case len(a) == 4: // 2020-Jan-31
		return p.calendar(a, month, b)
	}
	return p.calendar(b, month, a) // 31 Jan 2020, or Jan 31, 2020
}

// period reads a quarter such as 2020-Q1 or Q1 2020, a month such as 2020M01, or an ISO week such as 2020-W05 or 2020-W05-3.
func (p parts) period() (time.Time, bool) {
	year, number := p.numbers[0], p.numbers[1]
	if len(number) == 4 {
		year, number = number, year
	}
	start, ok := p.calendar(year, "1", "1")
	n, _ := strconv.Atoi(number)
	ok = ok && len(year) == 4 && n >= 1 && p.month == 0
	if p.marker == 'q' {
		return start.AddDate(0, 3*(n-1), 0), ok && n <= 4 && p.count == 2
	}
	if p.marker == 'm' {
		return start.AddDate(0, n-1, 0), ok && n <= 12 && p.count == 2
	}
	weekday := 1
	if p.count == 3 {
		weekday, _ = strconv.Atoi(p.numbers[2])
	}
	return unixday.WeekStart(start.Year(), n).AddDate(0, 0, weekday-1), ok && n <= 53 && 1 <= weekday && weekday <= 7
}

// calendar returns a day, if there is such a one.
func (p parts) calendar(year, month, day string) (time.Time, bool) {
	const earliest, latest = 1000, 2999 // other numbers are more likely codes
	y, _ := strconv.Atoi(year)
	m, _ := strconv.Atoi(month)
	d, _ := strconv.Atoi(day)
	if len(year) == 2 {
		first := cmp.Or(p.firstYear, UsualFirstYear)
		y = first + (y+100-first%100)%100
	}
	if y < earliest || y > latest || len(month) > 2 || len(day) > 2 {
		return time.Time{}, false
	}
	t := time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	return t, int(t.Month()) == m && t.Day() == d
}

// UsualFirstYear is the first of the hundred that two digits stand for in POSIX.
const UsualFirstYear = 1969

// Ordinal reads the number of a month or a quarter: 3, Mar, March, M03 or Q3.
func Ordinal(label string) (n int, ok bool) {
	p, ok := cutParts(label)
	if p.month > 0 {
		return p.month, ok && p.count == 0
	}
	n, err := strconv.Atoi(p.numbers[0])
	return n, ok && err == nil && p.count == 1
}
