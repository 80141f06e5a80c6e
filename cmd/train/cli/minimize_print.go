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
	Best   *float64 `json:"best"`
	StdErr *float64 `json:"best_se,omitzero"`
	jsonPoint
	searchSummary
}

// A searchSummary holds the keys that are the same for any number of objectives.
type searchSummary struct {
	Feasible  bool     `json:"feasible"`
	Violation *float64 `json:"violation"`
	searchFacts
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

func finiteOrNil(v float64) *float64 {
	if !numeric.IsFinite(v) {
		return nil
	}
	return &v
}

func (o *minimizeOptions) summarize(res metaheur.Result) searchSummary {
	return searchSummary{
		Feasible:  res.Feasible,
		Violation: finiteOrNil(res.Violation),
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

func (o *minimizeOptions) print(out io.Writer, res minimizeResult, resumed string) error {
	if res.Violation > 0 && !o.quiet {
		warn(warning.New(warning.PoorFit, "no point that meets the constraints was found; the result breaks them least"))
	}
	if len(res.front) > 0 {
		return o.printFront(out, res, resumed)
	}
	return o.printBest(out, res.Result, resumed)
}

func (o *minimizeOptions) printBest(out io.Writer, res metaheur.Result, resumed string) error {
	// Adding 0 turns the −0 of rounding or of negating into 0.
	res.Value += 0
	floats.AddConst(0, res.X)
	// Before its first re-evaluation, a noisy run has only the value that the search saw.
	isEstimate := res.StdErr > 0
	if o.json {
		m := minimum{Best: finiteOrNil(res.Value), jsonPoint: o.variables().jsonPoint(res.X), searchSummary: o.summarize(res)}
		if isEstimate {
			m.StdErr = finiteOrNil(res.StdErr)
		}
		return newJSONEncoder(out).Encode(m)
	}

	w := newTable(out)
	o.printSearch(w, res, resumed)
	switch {
	case isEstimate:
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
	return w.Flush()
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
