package eval

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A run on a problem with several objectives holds every indicator, so any of them can be its score without another run.

// FrontSize is the most points in the front of a run, whatever its population. Indicators compare only at equal sizes.
const FrontSize = 100

// A TrueFront is what the runs on a problem with several objectives are measured against.
type TrueFront struct {
	// Points holds the objectives at each point of the sample that IGD and IGD+ use, to 7 digits.
	Points [][]float64
	// ReferencePoint bounds the hypervolume. It has a value for each objective.
	ReferencePoint []float64
}

// A frontSample holds the indicators of a run after a number of evaluations.
type frontSample struct {
	evaluations int
	indicators  map[Indicator]float64
}

// ScoredBy returns p with i as its metric. A problem with one objective stays as it is.
//
// Deprecated: It serves package report. Set [Campaign].Indicator to choose the score.
func (p ProblemInfo) ScoredBy(i Indicator) ProblemInfo {
	if p.Front != nil {
		p.Metric, p.HigherIsBetter = i.String(), i.HigherIsBetter()
	}
	return p
}

// indicator returns the one that the metric names. It is false if there is none.
func (p ProblemInfo) indicator() (Indicator, bool) {
	i := Indicator(slices.Index(indicatorNames, p.Metric))
	return i, p.Front != nil && i.isValid()
}

// ScoredBy returns r, a run on a problem with several objectives, with the Score and the History of i.
//
// Deprecated: It serves package report. Set [Campaign].Indicator to choose the score.
func (r Record) ScoredBy(i Indicator) Record {
	r.Score, r.History = r.indicator(i), nil
	if !r.Feasible && !r.failed() {
		r.Score = math.Inf(1)
	}
	for _, s := range r.samples {
		r.History = append(r.History, metaheur.Improvement{Evaluations: s.evaluations, Value: s.indicators[i]})
	}
	return r
}

// indicator returns NaN for one that r lacks.
func (r Record) indicator(i Indicator) float64 {
	if v, ok := r.Indicators[i]; ok {
		return v
	}
	return math.NaN()
}

// scored returns r with the score that p compares runs by.
func (p ProblemInfo) scored(r Record) Record {
	if i, hasFront := p.indicator(); hasFront {
		return r.ScoredBy(i)
	}
	return r
}

func (r *Results) hasFronts() bool {
	return slices.ContainsFunc(r.Problems, func(p ProblemInfo) bool { return p.Front != nil })
}

// noteRunWarnings passes on each warning of the runs once, and adds it to the Note of its problem.
func (r *Results) noteRunWarnings() {
	find := r.jobs()
	for _, record := range r.Records {
		for _, text := range record.warnings {
			r.Problems[find(record).problem].addNote(text + ".")
			if !slices.Contains(r.Warnings, text) {
				r.Warnings = append(r.Warnings, text)
			}
		}
	}
}

// reportable returns the warnings that bear on a run's result. A setting without effect does not.
func reportable(warnings []metaheur.Warning) []string {
	return warning.Texts(warning.Without(warnings, warning.Ignored))
}
