package report_test

import (
	"log"
	"os"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/report"
)

func ExamplePrint() {
	// Results usually come from eval.Campaign.
	r := &eval.Results{
		Problems:   []eval.ProblemInfo{{Name: "sphere", Metric: "error", Function: true}},
		Algorithms: []string{"gwo", "random"}, Runs: 4,
	}
	for i, scores := range [][]float64{{1, 2, 3, 4}, {10, 20, 30, 40}} {
		for run, score := range scores {
			r.Records = append(r.Records, eval.Record{Problem: "sphere", Algorithm: r.Algorithms[i], Run: run + 1, Score: score, Feasible: true})
		}
	}
	if err := report.Print(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output:
	// gwo ranks first on sphere.
	// On this problem, gwo is significantly better than every other.
	// There are too few problems for any test across them to reach significance: that takes at least 6.
	//
	// sphere: error (lower is better), rank-sum tests
	// rank  algorithm  best  median  mean  worst  deviation     A  Holm p  vs leader
	//    1  gwo           1     2.5   2.5      4      1.291                   leader
	//    2  random       10      25    25     40      12.91  0.00   0.029       loss
	//
	// Overall ranking on 1 problem
	// rank  algorithm  mean rank  win/tie/loss
	//    1  gwo             1.00        leader
	//    2  random          2.00         0/0/1
	// Friedman: chi-square 1, p = 0.32, but there are too few problems to reach significance.
	//
	// Ranks follow the medians. A win or a loss is a row's significant difference from the leader, gwo, at the 5% level with Holm's correction; a tie means that none was shown.
	// A is the chance that a run of the row beats a run of the leader.
}
