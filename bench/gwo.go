package main

import "fmt"

var gwoTasks = []struct{ table, shape string }{{"iris", "4-9-3"}, {"cancer_train", "9-19-1"}, {"heart_train", "22-45-1"}}

// gwo trains the paper's networks with 50 wolves and 25,000 evaluations.
func (l *lab) gwo() error {
	pagmo, err := l.compile("pagmo_mlp")
	if err != nil {
		return err
	}
	heading("task", "pagmo", "Wolfnet", "× pagmo", "whole command", "memory", "MSE: pagmo, Wolfnet")
	for _, task := range gwoTasks {
		data := l.table(task.table)
		r, err := l.race([]string{pagmo, data}, l.train(data, "-preset paper -algo gwo -workers 1"))
		if err != nil {
			return err
		}
		mse := func(r reading) float64 { return r.Train["mse"] }
		fmt.Printf("| %s %s | %.2f s | %.3f s | %.0f | %.2f s | %.0f MB | %.3f, %.3f |\n", task.table, task.shape,
			median(r[0], seconds), median(r[1], seconds), median(r[0], seconds)/median(r[1], seconds), median(r[1], wall),
			median(r[1], megabytes), median(r[0], mse), median(r[1], mse))
	}
	return nil
}
