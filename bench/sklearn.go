package main

import (
	"encoding/json"
	"fmt"
)

var sklearnTables = []struct{ table, task, metric string }{
	{"iris", "classify", "accuracy"}, {"wine", "classify", "accuracy"}, {"cancer_diagnostic", "classify", "accuracy"}, {"digits", "classify", "accuracy"},
	{"diabetes", "regress", "r2"}, {"airfoil", "regress", "r2"}, {"abalone", "regress", "r2"}, {"power_plant", "regress", "r2"},
}

// sklearn gives the same splits to Wolfnet's defaults, to Clb-GWO, and to scikit-learn's MLP.
func (l *lab) sklearn() error {
	heading("table", "Wolfnet", "`clbgwo`", "Adam, 200", "Adam, 2000", "L-BFGS, 200", "L-BFGS, 2000", "Wolfnet less the best", "× Adam, 200")
	var margins [3]float64 // over the better solver at 200 and at 2000 iterations, and over the best of all four
	for _, t := range sklearnTables {
		var scores, times [6]float64
		for split := 1; split <= l.repeats; split++ {
			out, err := output(l.python("sklearn_mlp.py", l.table(t.table), t.task, l.dir, fmt.Sprint(split))...)
			if err != nil {
				return err
			}
			var ours, theirs []reading
			if err := json.Unmarshal(out, &theirs); err != nil {
				return err
			}
			for _, flags := range []string{"", "-algo clbgwo"} {
				r, err := l.measure(append(l.train(l.path("train.csv"), flags+" -hidden 16 -task "+t.task), fmt.Sprint(split), "-test", l.path("test.csv"))...)
				if err != nil {
					return err
				}
				ours = append(ours, reading{Best: r.Test[t.metric], Seconds: r.Seconds})
			}
			for i, r := range append(ours, theirs...) {
				scores[i], times[i] = scores[i]+r.Best/float64(l.repeats), times[i]+r.Seconds/float64(l.repeats)
			}
		}
		fmt.Printf("| %s |", t.table)
		for i := range scores {
			fmt.Printf(" %.3f, %.0f ms |", scores[i], 1000*times[i])
		}
		short, long := max(scores[2], scores[4]), max(scores[3], scores[5])
		fmt.Printf(" %+.3f | %.1f |\n", scores[0]-max(short, long), times[2]/times[0])
		for i, rival := range []float64{short, long, max(short, long)} {
			margins[i] += (scores[0] - rival) / float64(len(sklearnTables))
		}
	}
	fmt.Printf("\nMean lead over the better solver: %+.4f at 200 iterations, %+.4f at 2000, %+.4f over the best of all four\n", margins[0], margins[1], margins[2])
	return nil
}

// local fits RBF networks and TSK systems with their papers' algorithms, beside linear regression.
func (l *lab) local() error {
	heading("table", "`-net rbf -algo mrgwo`", "`-net tsk -algo ggwo`", "linear model")
	for _, t := range []struct{ table, flags, metric string }{
		{"iris", "", "accuracy"}, {"airfoil", "-holdout 0.3", "rmse"}, {"power_plant", "-holdout 0.3", "rmse"}, {"abalone", "-holdout 0.3", "rmse"},
	} {
		data := l.table(t.table)
		readings, err := l.race(l.train(data, t.flags+" -net rbf -algo mrgwo"), l.train(data, t.flags+" -net tsk -algo ggwo"),
			l.train(data, t.flags+" -hidden 0 -l2 0 -validation 0"))
		if err != nil {
			return err
		}
		fmt.Printf("| %s, test %s |", t.table, t.metric)
		for _, r := range readings {
			fmt.Printf(" %.3f, %.2f s |", median(r, func(r reading) float64 { return r.Test[t.metric] }), median(r, wall))
		}
		fmt.Println()
	}
	return nil
}
