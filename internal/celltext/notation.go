package celltext

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A Notation is the way in which a column writes its numbers, if not with digits alone. Models store it.
// The zero Notation reads nothing.
type Notation struct {
	Unit string `json:"unit"`          // a currency sign, Percent, Clock, Hours or Minutes
	Mark Mark   `json:"mark,omitzero"` // of an amount
}

// The units besides currencies. A percentage is read as a fraction, as a spreadsheet stores it.
// A duration is read in seconds, and its units differ in what they make of 1:30, which Clock refuses.
const (
	Percent = "%"
	Clock   = "h:mm:ss"
	Hours   = "h:mm"
	Minutes = "m:ss"
)

// IsDuration reports whether n is that of 1:23:45.
func (n Notation) IsDuration() bool { return n.Unit == Clock || n.Unit == Hours || n.Unit == Minutes }

// IsCurrency reports whether n is that of $5.
func (n Notation) IsCurrency() bool { return n.Unit != "" && n.Unit != Percent && !n.IsDuration() }

// Parse returns the value of a cell. A currency sign may be left out, but no other unit may take its place.
func (n Notation) Parse(cell string) (float64, bool) {
	if n.IsDuration() {
		return parseDuration(cell, n.Unit)
	}
	numeral, unit := cutUnit(cell)
	signOmitted := unit == "" && n.IsCurrency()
	if n.Unit == "" || unit != n.Unit && !signOmitted {
		return 0, false
	}
	if numeral == "-" && unit != "" && n.IsCurrency() { // as accountants write 0
		return 0, true
	}
	number, ok := AppendNumber(nil, numeral, n.Mark)
	if !ok {
		return 0, false
	}
	if unit == Percent {
		number = append(number, "e-2"...) // a division would round twice
	}
	return ParseNumber(string(number))
}

// Reads reports whether a cell is in this notation.
func (n Notation) Reads(cell string) bool {
	_, ok := n.Parse(cell)
	return ok
}

// cutUnit splits an amount such as -$1,200.50, 5 % or an accountant's ($5) into a signed numeral and its unit.
// A cell with no currency or percent sign at either end is returned as it is.
func cutUnit(cell string) (numeral, unit string) {
	at := strings.IndexFunc(cell, isUnit)
	if at < 0 {
		return cell, ""
	}
	_, size := utf8.DecodeRuneInString(cell[at:])
	before := strings.TrimSpace(cell[:at])
	after := strings.TrimSpace(cell[at+size:])
	if strings.ContainsFunc(before, unicode.IsDigit) && strings.ContainsFunc(after, unicode.IsDigit) {
		return cell, ""
	}
	numeral = before + after
	if strings.HasPrefix(numeral, "(") && strings.HasSuffix(numeral, ")") {
		numeral = "-" + strings.TrimSpace(numeral[1:len(numeral)-1])
	}
	return numeral, cell[at : at+size]
}

func isUnit(r rune) bool { return r == '%' || unicode.Is(unicode.Sc, r) }

// parseDuration reads 26:03:45.5, or two such parts in the given unit, as seconds.
func parseDuration(cell, unit string) (float64, bool) {
	const base = 60
	clock, negative := strings.CutPrefix(cell, "-")
	clock, fraction, hasFraction := strings.Cut(strings.Replace(clock, ",", ".", 1), ".")
	parts := strings.Split(clock, ":")
	lacksSeconds := len(parts) == 2 && unit == Hours
	hasItsParts := len(parts) == 3 || len(parts) == 2 && unit != Clock
	if !hasItsParts || hasFraction && (lacksSeconds || !isDigits(fraction)) {
		return 0, false
	}
	var seconds int64
	for i, part := range parts {
		n, err := strconv.ParseInt(part, 10, 32)
		if err != nil || !isDigits(part) || i > 0 && (len(part) != 2 || n >= base) {
			return 0, false
		}
		seconds = seconds*base + n
	}
	if lacksSeconds {
		seconds *= base
	}
	v, ok := ParseNumber(strconv.FormatInt(seconds, 10) + "." + fraction + "0")
	if negative {
		v = -v
	}
	return v, ok
}

// FormatDuration spells some seconds as 26:03:45.5, to the millisecond.
func FormatDuration(seconds float64) string {
	d := time.Duration(math.Round(math.Abs(seconds)*1000)) * time.Millisecond
	text := fmt.Sprintf("%d:%s", d/time.Hour, time.Time{}.Add(d).Format("04:05.999"))
	if seconds < 0 {
		return "-" + text
	}
	return text
}

func isDigits(text string) bool {
	digits, rest := CutRun(text, IsDigit)
	return digits != "" && rest == ""
}

// FindNotation returns that of most of some distinct words, or else the zero Notation.
// The mark is the file's. It settles the likes of $1,200 where no other word does.
func FindNotation(words []string, mark Mark) Notation {
	if !mayHaveNotation(words) {
		return Notation{}
	}
	n := findDurations(words)
	if n.Unit == "" {
		n = findAmounts(words, mark)
	}
	fitting := 0
	for _, word := range words {
		if n.Reads(word) {
			fitting++
		}
	}
	if 2*fitting <= len(words) {
		return Notation{}
	}
	return n
}

// mayHaveNotation spares a long column of other words, such as dates, a look at each.
func mayHaveNotation(words []string) bool {
	const looks = 200
	for i := 0; i < len(words); i += 1 + len(words)/looks {
		if (Notation{Unit: Minutes}).Reads(words[i]) || strings.ContainsFunc(words[i], isUnit) {
			return true
		}
	}
	return false
}

// findDurations takes 1:30 for hours and minutes, as a spreadsheet does, unless other words count seconds.
func findDurations(words []string) Notation {
	var twoParts, hasSeconds bool
	for _, word := range words {
		colons := strings.Count(word, ":")
		if colons == 0 {
			continue
		}
		_, ok := parseDuration(word, Minutes)
		twoParts = twoParts || ok && colons == 1
		hasSeconds = hasSeconds || ok && (colons == 2 || strings.ContainsAny(word, ".,"))
	}
	switch {
	case twoParts && hasSeconds:
		return Notation{Unit: Minutes}
	case twoParts:
		return Notation{Unit: Hours}
	case hasSeconds:
		return Notation{Unit: Clock}
	}
	return Notation{}
}

// findAmounts returns the unit of the first amount, and the decimal mark. It finds none if either is in doubt.
func findAmounts(words []string, mark Mark) Notation {
	var n Notation
	var points, commas, inDoubt bool
	for _, word := range words {
		numeral, unit := cutUnit(word)
		point, comma := Readings(numeral)
		if unit == "" || !point && !comma {
			continue
		}
		if n.Unit != "" && unit != n.Unit {
			return Notation{}
		}
		n.Unit = unit
		points = points || !comma
		commas = commas || !point
		// A currency sign that comes first, as in English, suggests a decimal point. One that comes last does not.
		isEnglish := unit != Percent && !strings.HasSuffix(word, unit) || unit == Percent && !strings.Contains(numeral, ",")
		inDoubt = inDoubt || strings.ContainsAny(numeral, ".,") && !isEnglish
	}
	switch {
	case points && commas, !points && !commas && mark == UnknownMark && inDoubt:
		return Notation{}
	case commas, !points && mark == Comma:
		n.Mark = Comma
	default:
		n.Mark = Point
	}
	return n
}

// Example returns one of the words that n reads. It prefers the kind that is in most doubt: 1:30 or $1,200.
func (n Notation) Example(words []string) string {
	var first string
	var shown float64 // 0 shows nothing of the unit
	for _, word := range words {
		v, ok := n.Parse(word)
		if !ok {
			continue
		}
		if strings.Count(word, ":") == 1 || ReadsBothWays(word) {
			return word
		}
		if shown == 0 {
			first, shown = word, v
		}
	}
	return first
}

// ReadsBothWays reports whether the value of an amount depends on the decimal mark, as that of $1,200 does.
func ReadsBothWays(amount string) bool {
	numeral, _ := cutUnit(amount)
	point, comma := Readings(numeral)
	return point && comma && strings.ContainsAny(numeral, ".,")
}

// IsPlaceholder reports whether a word has no letter, digit or currency sign, as ".", "--" and "***" do. Among numbers, it marks a gap.
func IsPlaceholder(word string) bool {
	isMeaningful := func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsNumber(r) || r == '∞' || unicode.Is(unicode.Sc, r)
	}
	return !strings.ContainsFunc(word, isMeaningful)
}
