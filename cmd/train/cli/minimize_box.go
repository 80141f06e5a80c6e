package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// maxDim keeps a mistyped -dim from filling the memory.
const maxDim = 1_000_000

// boxOptions are the flags that say where train minimize searches.
type boxOptions struct {
	lower, upper []float64
	dim          int
	integer      []string
}

// problem returns a problem without an objective. The search checks its bounds.
func (o boxOptions) problem() (p metaheur.Problem, err error) {
	if len(o.lower) == 0 || len(o.upper) == 0 {
		return p, usagef("-lower and -upper are both needed: a number for all the coordinates, or one for each; or else name each with -var")
	}
	dim := o.dim
	if dim == 0 {
		dim = max(len(o.lower), len(o.upper))
	}
	if dim > maxDim {
		return p, usagef("-dim %d is past the limit of %d", dim, maxDim)
	}
	p.Lower, err = forEachCoordinate("-lower", o.lower, dim)
	if err != nil {
		return p, err
	}
	p.Upper, err = forEachCoordinate("-upper", o.upper, dim)
	if err != nil {
		return p, err
	}
	p.Integer, err = markCoordinates(o.integer, dim)
	return p, err
}

// startWithin returns the point that the numbers of -start stand for.
func startWithin(p metaheur.Problem, values []float64) ([]float64, error) {
	start, err := forEachCoordinate("-start", values, len(p.Lower))
	for j, v := range start {
		ordered := p.Lower[j] <= p.Upper[j] // otherwise the search blames the bounds
		if ordered && (v < p.Lower[j] || v > p.Upper[j]) {
			return nil, usagef("coordinate %d: -start %v is not between %v and %v", j+1, v, p.Lower[j], p.Upper[j])
		}
	}
	return start, err
}

// forEachCoordinate repeats a lone value.
func forEachCoordinate(flag string, values []float64, dim int) ([]float64, error) {
	switch len(values) {
	case dim:
		return values, nil
	case 1:
		return slices.Repeat(values, dim), nil
	}
	return nil, usagef("%s has %d numbers, and the problem %d coordinates; give one number, or one for each", flag, len(values), dim)
}

// markCoordinates reads the entries of -integer: "2", "3-5" or "all".
func markCoordinates(entries []string, dim int) ([]bool, error) {
	marked := make([]bool, dim)
	for _, entry := range entries {
		from, to, isRange := strings.Cut(entry, "-")
		switch {
		case entry == "all":
			from, to = "1", strconv.Itoa(dim)
		case !isRange:
			to = from
		}
		first, firstErr := parseCount(from, 1)
		last, lastErr := parseCount(to, first)
		if firstErr != nil || lastErr != nil || last > dim {
			return nil, usagef("-integer %q: want coordinates from 1 to %d, such as 1,3-5, or all", entry, dim)
		}
		for j := first - 1; j < last; j++ {
			marked[j] = true
		}
	}
	return marked, nil
}
