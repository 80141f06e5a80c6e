package eval

import (
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

// An Indicator measures the quality of the front that a run finds on a problem with several objectives.
type Indicator int

// The indicators, as [suites.Front] defines them.
const (
	IGDPlus Indicator = iota
	Hypervolume
	IGD
)

var (
	indicatorNames = []string{"IGD+", "hypervolume", "IGD"}
	indicatorKeys  = []string{"igd_plus", "hypervolume", "igd"}
)

// Indicators returns them all.
func Indicators() []Indicator { return []Indicator{IGDPlus, Hypervolume, IGD} }

// String returns the indicator's name in a report, such as "IGD+".
func (i Indicator) String() string { return suggest.Name(i, indicatorNames) }

// Key returns its name as a key of JSON or a column of CSV, such as "igd_plus".
func (i Indicator) Key() string { return suggest.Name(i, indicatorKeys) }

// MarshalText returns the indicator's Key.
func (i Indicator) MarshalText() ([]byte, error) { return []byte(i.Key()), nil }

// UnmarshalText reads a name or a key in either case, or "hv".
func (i *Indicator) UnmarshalText(text []byte) error {
	switch strings.ToLower(string(text)) {
	case "hv":
		*i = Hypervolume
	case IGDPlus.Key():
		*i = IGDPlus
	default:
		return suggest.Parse(i, "indicator", text, indicatorNames)
	}
	return nil
}

// HigherIsBetter is true for the hypervolume, and false for the distances.
func (i Indicator) HigherIsBetter() bool { return i == Hypervolume }

func (i Indicator) isValid() bool { return slices.Contains(Indicators(), i) }

// measure returns every indicator of a front, given the objectives at its points.
func measure(truth *suites.Front, values [][]float64) map[Indicator]float64 {
	return map[Indicator]float64{IGDPlus: truth.IGDPlus(values), Hypervolume: truth.Hypervolume(values), IGD: truth.IGD(values)}
}
