package main

import "fmt"

// local fits RBF networks and TSK systems with their papers' algorithms, beside linear regression.
func (l *lab) local() error {
	heading("table", "`-net rbf -algo mrgwo`", "`-net tsk -algo ggwo`", "linear model")
	for _, t := range []struct{ table, flags, metric string }{
		{"iris", "", "accuracy"},
		{"airfoil", "-holdout 0.3", "rmse"},
		{"power_plant", "-holdout 0.3", "rmse"},
		{"abalone", "-holdout 0.3", "rmse"},
	} {
		data := l.table(t.table)
		readings, err := l.timeInTurn(
			l.train(data, t.flags+" -net rbf -algo mrgwo"),
			l.train(data, t.flags+" -net tsk -algo ggwo"),
			l.train(data, t.flags+" -hidden 0 -l2 0 -validation 0"))
		if err != nil {
			return err
		}
		fmt.Printf("| %s, test %s |", t.table, t.metric)
		score := func(r reading) float64 { return r.Test[t.metric] }
		for _, r := range readings {
			fmt.Printf(" %.3f, %.2f s |", median(r, score), median(r, wall))
		}
		fmt.Println()
	}
	return nil
}
