package external

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// What R and Octave put before a value that they display.
const (
	rLabel      = "[1]"
	octaveLabel = "ans ="
)

// An answer is a line that has been read.
type answer struct {
	// label is rLabel, octaveLabel or empty, and words are the rest.
	label string
	words []string
	// numbers holds the values, with the program's own sign, and then the constraints.
	numbers []float64
}

func (a answer) hasOverflow() bool { return slices.ContainsFunc(a.words, isOverflow) }

// An answerReader reads the answers of one run, and notes what is doubtful in them. It is safe for concurrent use.
type answerReader struct {
	objectives, constraints int
	maximize                bool

	mu        sync.Mutex
	hasLabels bool
	overflows int
	best      bestValues
}

func (r *answerReader) parse(line string) (answer, *failure) {
	label, rest := cutLabel(line)
	a := answer{label: label, words: strings.Fields(rest)}
	for _, word := range a.words {
		v, ok := parseNumber(word)
		if !ok {
			return answer{}, &failure{err: fmt.Errorf("answered %.80q, in which %.40q is not a number", line, word)}
		}
		a.numbers = append(a.numbers, v)
	}
	if len(a.numbers) == 1 && math.IsNaN(a.numbers[0]) {
		a.numbers = r.noValue()
	}
	if len(a.numbers) != r.objectives+r.constraints {
		return answer{}, r.wrongCount(len(a.numbers))
	}
	return a, nil
}

func cutLabel(line string) (label, rest string) {
	for _, label := range []string{rLabel, octaveLabel} {
		rest, found := strings.CutPrefix(strings.TrimSpace(line), label+" ")
		if found {
			return label, rest
		}
	}
	return "", line
}

// noValue returns the numbers of a point that has none.
func (r *answerReader) noValue() []float64 {
	return slices.Repeat([]float64{math.NaN()}, r.objectives+r.constraints)
}

func (r *answerReader) wrongCount(got int) *failure {
	f := &failure{
		err:    fmt.Errorf("answered %s and not %d", plural.Count(got, "number"), r.objectives+r.constraints),
		advice: ": the value, and as many more as Command.Constraints says; several values need Problem.Objectives",
	}
	if r.objectives > 1 {
		f.advice = ": as many values as Problem.Objectives says, and as many more as Command.Constraints"
	}
	return f
}

// isAnswer reports whether a line that nobody asked for could be an answer of this program.
// A row of asterisks is not, and nor is a displayed value if the answers had no label.
func (r *answerReader) isAnswer(line string) bool {
	a, failed := r.parse(line)
	r.mu.Lock()
	defer r.mu.Unlock()
	return failed == nil && !a.hasOverflow() && (a.label == "" || r.hasLabels)
}

// outcome takes over the numbers of an answer.
func (r *answerReader) outcome(numbers []float64) metaheur.Outcome {
	values, constraints := numbers[:r.objectives], numbers[r.objectives:]
	if r.maximize {
		floats.Scale(-1, values)
	}
	if r.objectives > 1 {
		return metaheur.Outcome{Values: values, Constraints: constraints}
	}
	return metaheur.Outcome{Value: values[0], Constraints: constraints}
}

// note takes in the answer for the point x.
func (r *answerReader) note(x []float64, a answer) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.hasLabels = r.hasLabels || a.label != ""
	if a.hasOverflow() {
		r.overflows++
	}
	isFeasible := !slices.ContainsFunc(a.numbers[r.objectives:], func(g float64) bool { return !(g <= 0) })
	if r.objectives > 1 || !isFeasible {
		return
	}
	cost := a.numbers[0]
	if r.maximize {
		cost = -cost
	}
	r.best.add(x, cost, a.words[0])
}

func (r *answerReader) warnings(isNoisy bool) []warning.Warning {
	r.mu.Lock()
	defer r.mu.Unlock()
	var list []warning.Warning
	if r.overflows > 0 {
		list = append(list, warning.New(warning.Missing, "%s had asterisks in place of a number, and so no value; "+
			"Fortran prints them if its format is too narrow, so use ES26.17E3", plural.Count(r.overflows, "answer")))
	}
	if !isNoisy && r.best.areTiedByRounding() {
		list = append(list, warning.New(warning.PoorFit, "%d points tie for the best value, %s, since the command prints too few digits "+
			"to tell them apart; print 17, as with %%.17g", len(r.best.tied), r.best.values[0].word))
	}
	return list
}
