package external

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	// Fortran writes D or Q for E, and drops the letter from an exponent of three digits.
	// It always writes the point, which tells these from a date or a range.
	fortranExponent = regexp.MustCompile(`^([+-]?(?:\d+\.\d*|\.\d+))[DdQq]([+-]?\d+)$`)
	bareExponent    = regexp.MustCompile(`^([+-]?\d?\.\d+)([+-][1-9]\d\d)$`)
	// These are R's NA, C's nan with a sign or a payload, and the 1.#IND of Microsoft's older C libraries, padded to the precision.
	notANumber        = regexp.MustCompile(`^(NA|[+-]?(?i:nan(\(\w*\))?)|[+-]?1\.#(IND|QNAN|SNAN)0*([Ee]\+0+)?)$`)
	microsoftInfinity = regexp.MustCompile(`^([+-]?)1\.#INF0*([Ee]\+0+)?$`)
)

// parseNumber reads a number as Go, C, Fortran, R or Octave prints it. One beyond the largest is infinite.
func parseNumber(word string) (v float64, ok bool) {
	v, ok = parseFloat(word)
	switch {
	case ok:
		return v, true
	case notANumber.MatchString(word) || isOverflow(word):
		return math.NaN(), true
	}
	return parseFloat(standardSpelling(word))
}

// parseFloat refuses the underscores of Go's literals, since 2024_12 is more likely a name.
func parseFloat(word string) (v float64, ok bool) {
	v, err := strconv.ParseFloat(word, 64)
	isNumber := err == nil || errors.Is(err, strconv.ErrRange)
	return v, isNumber && !strings.Contains(word, "_")
}

func standardSpelling(word string) string {
	word = fortranExponent.ReplaceAllString(word, "${1}e${2}")
	word = bareExponent.ReplaceAllString(word, "${1}e${2}")
	return microsoftInfinity.ReplaceAllString(word, "${1}inf")
}

// isOverflow reports whether word is what Fortran prints for a number that does not fit its format.
func isOverflow(word string) bool { return len(word) > 1 && strings.Trim(word, "*") == "" }
