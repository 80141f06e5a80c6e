package eval

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// This file is how a folder stores fronts.

// storedDigits is more than a plot can show. A run's indicators are computed before its points are rounded.
const storedDigits = 7

// shortened returns the points as a folder stores them, so that a run is the same whether it was made or read.
func shortened(points [][]float64) [][]float64 {
	short := make([][]float64, len(points))
	for i, point := range points {
		for _, v := range point {
			short[i] = append(short[i], numeric.Significant(v, storedDigits))
		}
	}
	return short
}

func shortIndicators(indicators map[Indicator]float64) map[Indicator]float64 {
	for i, v := range indicators {
		indicators[i] = numeric.Significant(v, storedDigits)
	}
	return indicators
}

// A pointList is stored as one string, such as "0 1;0.25 0.5;1 0".
type pointList [][]float64

func (l pointList) MarshalText() ([]byte, error) {
	points := make([]string, len(l))
	for i, point := range l {
		points[i] = strings.Trim(fmt.Sprint(point), "[]")
	}
	return []byte(strings.Join(points, ";")), nil
}

func (l *pointList) UnmarshalText(text []byte) error {
	*l = nil
	for words := range strings.SplitSeq(string(text), ";") {
		var point []float64
		for word := range strings.FieldsSeq(words) {
			v, err := strconv.ParseFloat(word, 64)
			if err != nil || math.IsNaN(v) {
				return fmt.Errorf("point %d of a front has %.40q for a number", len(*l)+1, word)
			}
			point = append(point, v)
		}
		*l = append(*l, point)
	}
	return nil
}

// has reports whether there are points, each with so many objectives.
func (l pointList) has(objectives int) bool {
	return len(l) > 0 && !slices.ContainsFunc(l, func(point []float64) bool { return len(point) != objectives })
}

type storedTrueFront struct {
	Points         pointList `json:"points"`
	ReferencePoint []float64 `json:"reference_point"`
}

// MarshalJSON writes the points as one string, since there are a thousand.
func (f TrueFront) MarshalJSON() ([]byte, error) {
	return json.Marshal(storedTrueFront{f.Points, f.ReferencePoint})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (f *TrueFront) UnmarshalJSON(data []byte) error {
	var stored storedTrueFront
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	objectives := len(stored.ReferencePoint)
	if objectives < 2 || !stored.Points.has(objectives) {
		return errors.New("a true front needs points and a reference point, all with the same two or more objectives")
	}
	*f = TrueFront{stored.Points, stored.ReferencePoint}
	return nil
}

// checkFront refuses a stored problem whose metric and front do not go together.
func (p storedProblem) checkFront() error {
	i, hasIndicator := p.indicator()
	switch {
	case p.Front == nil && slices.Contains(indicatorNames, p.Metric):
		return fmt.Errorf(`problem %q lacks "front"`, p.Name)
	case p.Front != nil && (!hasIndicator || p.HigherIsBetter != i.HigherIsBetter()):
		return fmt.Errorf(`problem %q has a front, which its "metric" and "higher_is_better" do not suit`, p.Name)
	}
	return nil
}

// A frontEntry is the part of a journal's entry that only a problem with several objectives has.
type frontEntry struct {
	Indicators map[Indicator]anyFloat `json:"indicators,omitempty"`
	Front      pointList              `json:"front,omitempty"`
	Curves     storedCurves           `json:"curves,omitzero"`
	Warnings   []string               `json:"warnings,omitempty"`
}

// storedCurves has a value of each indicator for each number of evaluations.
type storedCurves struct {
	Evaluations []int                    `json:"evals"`
	Values      map[Indicator][]anyFloat `json:"values"`
}

func newFrontEntry(r Record) frontEntry {
	e := frontEntry{Indicators: convert[anyFloat](r.Indicators), Front: r.Front, Warnings: r.warnings}
	if len(r.samples) > 0 {
		e.Curves.Values = map[Indicator][]anyFloat{}
	}
	for _, s := range r.samples {
		e.Curves.Evaluations = append(e.Curves.Evaluations, s.evaluations)
		for i, v := range s.indicators {
			e.Curves.Values[i] = append(e.Curves.Values[i], anyFloat(v))
		}
	}
	return e
}

// samples needs curves that are whole.
func (c storedCurves) samples() (samples []frontSample) {
	for k, evaluations := range c.Evaluations {
		s := frontSample{evaluations, map[Indicator]float64{}}
		for _, i := range Indicators() {
			s.indicators[i] = float64(c.Values[i][k])
		}
		samples = append(samples, s)
	}
	return samples
}

// checkFront refuses an entry that lacks what a run on p has.
func (e entry) checkFront(p storedProblem) error {
	hasOwnFront := p.Front != nil && e.Feasible && !e.Imported && e.Failure == ""
	for _, i := range Indicators() {
		_, isKnown := e.Indicators[i]
		switch {
		case hasOwnFront && !isKnown:
			return fmt.Errorf(`its "indicators" lack %q`, i.Key())
		case len(e.Curves.Values[i]) != len(e.Curves.Evaluations):
			return fmt.Errorf(`its "curves" lack a value of %q for each of "evals"`, i.Key())
		}
	}
	mustFit := hasOwnFront || p.Front != nil && e.Front != nil
	if mustFit && !e.Front.has(len(p.Front.ReferencePoint)) {
		return fmt.Errorf(`it lacks a "front" of %d objectives`, len(p.Front.ReferencePoint))
	}
	return nil
}

// dropBrokenFronts counts as damage each line that fails checkFront, which only its manifest can show.
func (f *folder) dropBrokenFronts() {
	for name, j := range f.journals {
		j.entries = slices.DeleteFunc(j.entries, func(e entry) bool {
			err := e.checkFront(f.problemOf(e))
			if err != nil {
				j.damage = append(j.damage, fmt.Errorf("line %d: %w", e.line, err))
			}
			return err != nil
		})
		f.journals[name] = j
	}
}

// problemOf returns the zero value if the folder does not know the entry's problem.
func (f *folder) problemOf(e entry) storedProblem {
	if m := f.campaigns[e.Campaign]; m != nil {
		for _, p := range m.Problems {
			if p.Name == e.Problem {
				return p
			}
		}
	}
	return storedProblem{}
}
