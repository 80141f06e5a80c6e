package main

import "fmt"

var gwoTasks = []struct{ table, shape string }{{"iris", "4-9-3"}, {"cancer_train", "9-19-1"}, {"heart_train", "22-45-1"}}

// gwo trains the paper's networks with 50 wolves and 25,000 evaluations.
func (l *lab) gwo() error {
	pagmo, err := l.compile("pagmo_mlp")
	if err != nil {
		return err
	}
	heading("task", "pagmo", "NumPy", "Wolfnet, 1 core", "2 cores", "× pagmo, 1 core", "2 cores", "× the faster peer, 2 cores",
		"`clbgwo` / `gwo`", "`mrgwo` / `gwo`", "memory", "MSE: pagmo, NumPy, Wolfnet")
	for _, task := range gwoTasks {
		data := l.table(task.table)
		wolves := func(flags string) []string { return l.train(data, "-preset paper "+flags) }
		r, err := l.race([]string{pagmo, data}, l.python("numpy_gwo.py", data),
			wolves("-algo gwo -workers 1"), wolves("-algo gwo -workers 2"), wolves("-algo clbgwo -workers 1"), wolves("-algo mrgwo -workers 1"))
		if err != nil {
			return err
		}
		var t [6]float64
		for i := range t {
			t[i] = median(r[i], seconds)
		}
		mse := func(r reading) float64 { return r.Train["mse"] }
		fmt.Printf("| %s %s | %.2f s | %.2f s | %.0f ms | %.0f ms | %.0f | %.0f | %.0f | %.2f | %.2f | %.0f MB | %.3f, %.3f, %.3f |\n", task.table, task.shape,
			t[0], t[1], 1000*t[2], 1000*t[3], t[0]/t[2], t[0]/t[3], min(t[0], t[1])/t[3], t[4]/t[2], t[5]/t[2],
			median(r[3], megabytes), median(r[0], mse), median(r[1], mse), median(r[2], mse))
	}
	return nil
}
