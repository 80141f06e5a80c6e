package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A minimum is the JSON object of train minimize. A number that is not finite is null.
type minimum struct {
	bestPoint
	searchSummary
}

type bestPoint struct {
	Best   *float64 `json:"best"`
	StdErr *float64 `json:"best_se,omitzero"`
	jsonPoint
}

// A searchSummary holds the keys that are the same for any number of objectives.
type searchSummary struct {
	feasibility
	Trials *trialCounts `json:"trials,omitzero"`
	searchFacts
}

type feasibility struct {
	Feasible  bool     `json:"feasible"`
	Violation *float64 `json:"violation"`
}

// searchFacts holds the keys that train minimize and train optimize share.
type searchFacts struct {
	Algo     string        `json:"algo"`
	Seed     uint64        `json:"seed"`
	Evals    int           `json:"evals"`
	Seconds  float64       `json:"seconds"`
	Stop     metaheur.Stop `json:"stop"`
	Warnings []string      `json:"warnings,omitempty"`
}

func (o *minimizeOptions) summarize(res metaheur.Result) searchSummary {
	return searchSummary{
		feasibility: feasibilityOf(res),
		Trials:      o.counts(),
		searchFacts: searchFacts{
			Algo:     res.Algorithm,
			Seed:     o.search.Seed,
			Evals:    res.Evaluations,
			Seconds:  res.Elapsed.Seconds(),
			Stop:     res.Stop,
			Warnings: wordsOf(res.Warnings),
		},
	}
}

func feasibilityOf(res metaheur.Result) feasibility {
	return feasibility{res.Feasible, numeric.FiniteOrNil(res.Violation)}
}

func (o *minimizeOptions) bestPoint(res metaheur.Result) bestPoint {
	best := bestPoint{Best: numeric.FiniteOrNil(res.Value + 0), jsonPoint: o.variables().jsonPoint(res.X)} // adding 0 turns −0 into 0
	if isEstimate(res) {
		best.StdErr = numeric.FiniteOrNil(res.StdErr)
	}
	return best
}

// isEstimate is false before the first re-evaluation of a noisy run, which then has only the value that the search saw.
func isEstimate(res metaheur.Result) bool { return res.StdErr > 0 }

func (o *minimizeOptions) warnIfInfeasible(res minimizeResult) {
	if res.Violation > 0 {
		o.warn(warning.New(warning.PoorFit, "no point that meets the constraints was found; the result breaks them least"))
	}
}

func (o *minimizeOptions) print(out io.Writer, res minimizeResult, resumed string) error {
	switch {
	case o.json && len(res.front) > 0:
		return newJSONEncoder(out).Encode(frontReport{frontPoints(res.front, o.variables()), o.summarize(res.Result)})
	case o.json:
		return newJSONEncoder(out).Encode(minimum{o.bestPoint(res.Result), o.summarize(res.Result)})
	}
	w := newTable(out)
	o.printSearch(w, res.Result, resumed)
	o.printCounts(w)
	o.printResult(w, res)
	return w.Flush()
}

// printResult prints nothing of an empty one.
func (o *minimizeOptions) printResult(w io.Writer, res minimizeResult) {
	switch {
	case len(res.front) > 0:
		o.printFront(w, res)
	case res.X != nil:
		o.printBest(w, res.Result)
	}
}

func (o *minimizeOptions) printBest(w io.Writer, res metaheur.Result) {
	// Adding 0 turns the −0 of rounding or of negating into 0.
	res.Value += 0
	floats.AddConst(0, res.X)
	switch {
	case isEstimate(res):
		fmt.Fprintf(w, "Best\t%.6g on fresh episodes, with a standard error of %.2g\n", res.Value, res.StdErr)
	case o.episodes > 0 && len(res.History) == 0:
		fmt.Fprintf(w, "Best\t%.6g, which may be luck: it was not checked on fresh episodes\n", res.Value)
	default:
		fmt.Fprintf(w, "Best\t%v\n", res.Value)
	}
	if res.Violation != 0 {
		fmt.Fprintf(w, "\tbreaks the constraints by %v in all\n", res.Violation)
	}
	fmt.Fprintf(w, "At\t%s\n", o.variables().spell(res.X))
}

func (o *minimizeOptions) printSearch(w io.Writer, res metaheur.Result, resumed string) {
	fmt.Fprintf(w, "Search\t%s, seed %d: %s in %.3f s (stop: %v)\n",
		res.Algorithm, o.search.Seed, plural.Count(res.Evaluations, "evaluation"), res.Elapsed.Seconds(), res.Stop)
	printResumed(w, resumed)
}

// spellPoint returns x as -start reads it.
func spellPoint(x []float64) string {
	words := make([]string, len(x))
	for j, v := range x {
		text, _ := json.Marshal(v) // it has no exponent for a number of ordinary size, and v is finite
		words[j] = string(text)
	}
	return strings.Join(words, ",")
}
