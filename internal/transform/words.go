package transform

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/wolfnet-go/wolfnet/internal/rules"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// ConditionWords returns a function that words a condition of e's rules, in the names and units of the data.
func (e Encoding) ConditionWords() func(rules.Condition) string {
	variables := variablesOf(e.Columns)
	return func(c rules.Condition) string {
		v := variables[c.Input]
		switch {
		case v.ifOne != "" && c.To > c.From:
			return v.ifOne
		case v.ifOne != "":
			return v.ifZero
		}
		level := "high"
		if c.To < c.From {
			level = "low"
		}
		from, to := v.spellRange(c.From, c.To)
		return fmt.Sprintf("%s is %s (%s → %s)", v.subject, level, from, to)
	}
}

// spellRange gives two values of an input in the data's units, with enough digits to show the distance between them.
func (v Variable) spellRange(a, b float64) (from, to string) {
	a, b = v.inUnits(a), v.inUnits(b)
	distance := math.Abs(b - a)
	if v.isDate {
		return spellDate(a, distance), spellDate(b, distance)
	}
	decimals := 2 - int(math.Floor(math.Log10(distance)))
	return spellRounded(a, decimals), spellRounded(b, decimals)
}

// spellRounded writes a number of ordinary size without an exponent. Negative decimals round to tens, hundreds and so on.
func spellRounded(x float64, decimals int) string {
	const ordinary = 9
	if decimals > ordinary || decimals < -ordinary {
		return fmt.Sprintf("%.6g", x)
	}
	text := strconv.FormatFloat(scalar.Round(x, decimals), 'f', max(decimals, 0), 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// spellDate gives the nearest day, or the nearest second for an end of a short ramp.
func spellDate(days, distance float64) string {
	if distance < 0.9 {
		return unixday.Time(days).Round(time.Second).Format(time.DateTime)
	}
	return unixday.Time(math.Round(days)).Format(time.DateOnly)
}
