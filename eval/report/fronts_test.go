package report

import (
	"math"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// frontResults has one algorithm with the better IGD+, and one with the better hypervolume. The shift costs each a digit.
func frontResults(score eval.Indicator) *eval.Results {
	truth := &eval.TrueFront{Points: [][]float64{{0, 1}, {1, 0}}, ReferencePoint: []float64{1.1, 2.5}}
	r := &eval.Results{Algorithms: []string{"near", "wide"}, Runs: 3}
	for shifts, info := range []eval.ProblemInfo{{Name: "p"}, {Name: "p-shifted", Centred: "p"}} {
		info.Function, info.Front = true, truth
		r.Problems = append(r.Problems, info.ScoredBy(score))
		for a, algorithm := range r.Algorithms {
			for run, size := range []float64{3, 1, 2} {
				indicators := map[eval.Indicator]float64{
					eval.IGDPlus: size * math.Pow10(a+shifts-3), eval.Hypervolume: float64(a) + size/8, eval.IGD: 7,
				}
				record := eval.Record{
					Problem: info.Name, Algorithm: algorithm, Run: run + 1, Evaluations: 100, Best: math.NaN(), Feasible: true,
					Front: [][]float64{{size, float64(a)}}, Indicators: indicators,
				}.ScoredBy(score)
				record.History = []metaheur.Improvement{{Evaluations: 10, Value: 0}, {Evaluations: 100, Value: record.Score}}
				r.Records = append(r.Records, record)
			}
		}
	}
	return r
}

func TestTheIndicatorDecidesTheRanksAndTheOtherIsShown(t *testing.T) {
	shift := "near 0.002 0.02 1.0"
	for score, wants := range map[eval.Indicator][]string{
		eval.IGDPlus: {
			"near ranks first", "IGD+ (lower is better)", "The hypervolume of the same runs", "p 0.250 ± 0.12 *1.25 ± 0.12", shift,
			"Reference point of the hypervolume: (1.1, 2.5).",
		},
		eval.Hypervolume: {
			"wide ranks first", "hypervolume (higher is better)", "The IGD+ of the same runs", "p *0.00200 ± 0.0010 0.0200", shift,
		},
		eval.IGD: {"share the first rank", "The IGD+ of the same runs", "The hypervolume of the same runs"},
	} {
		text := strings.Join(strings.Fields(printed(t, frontResults(score))), " ")
		checkHolds(t, text, wants...)
	}
}

func TestTheFilesOfFronts(t *testing.T) {
	files := written(t, frontResults(eval.Hypervolume), "")
	for name, wants := range map[string][]string{
		"runs.csv":    {"seconds,metric,score,feasible,igd_plus,hypervolume,igd,points,failure\n", ",hypervolume,0.375,true,0.003,0.375,7,1,\n"},
		"summary.csv": {"p,wide,hypervolume,1,3,0,0,0,1.375,1.25,1.25,1.125,0.125,0.02,1.25,7\n"},
		"stats.json":  {`"reference_point"`, `"igd_plus": 0.02`, `"higher_is_better": true`},
		// The median run is the third, and the best algorithm comes first.
		"fronts-01-p.csv":      {"algo,run,f1,f2\nwide,3,2,1\nnear,3,2,0\n"},
		"convergence-01-p.csv": {"wide,10,0,0,0\nwide,100,1.1875,1.25,1.3125\n"},
	} {
		checkHolds(t, files[name], wants...)
	}
	for name, text := range files {
		for _, word := range []string{"optimum", "error", "origin", "best value"} {
			if !strings.HasSuffix(name, ".pdf") && strings.Contains(text, word) {
				t.Errorf("%s speaks of %q", name, word)
			}
		}
	}
}
