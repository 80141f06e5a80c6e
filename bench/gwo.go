package main

import "fmt"

var gwoTasks = []struct{ table, shape string }{
	{"iris", "4-9-3"},
	{"cancer_train", "9-19-1"},
	{"heart_train", "22-45-1"},
}

// The programs that the section gwo compares.
const (
	pagmoGWO = iota
	numpyGWO
	oneCore
	twoCores
	clbGWO
	mrGWO
)

// gwo trains the paper's networks with 50 wolves and 25,000 evaluations.
func (l *lab) gwo() error {
	pagmo, err := l.compile("pagmo_mlp")
	if err != nil {
		return err
	}
	heading("task", "pagmo", "NumPy", "Wolfnet, 1 core", "2 cores",
		"× pagmo, 1 core", "2 cores", "× the faster peer, 2 cores",
		"`clbgwo` / `gwo`", "`mrgwo` / `gwo`", "memory", "MSE: pagmo, NumPy, Wolfnet")
	for _, task := range gwoTasks {
		data := l.table(task.table)
		wolves := func(flags string) []string { return l.train(data, "-preset paper "+flags) }
		r, err := l.timeInTurn([][]string{
			pagmoGWO: {pagmo, data},
			numpyGWO: l.python("numpy_gwo.py", data),
			oneCore:  wolves("-algo gwo -workers 1"),
			twoCores: wolves("-algo gwo -workers 2"),
			clbGWO:   wolves("-algo clbgwo -workers 1"),
			mrGWO:    wolves("-algo mrgwo -workers 1"),
		}...)
		if err != nil {
			return err
		}
		t := make([]float64, len(r))
		for i := range t {
			t[i] = median(r[i], seconds)
		}
		fasterPeer := min(t[pagmoGWO], t[numpyGWO])
		mse := func(r reading) float64 { return r.Train["mse"] }
		fmt.Printf("| %s %s ", task.table, task.shape)
		fmt.Printf("| %.2f s | %.2f s ", t[pagmoGWO], t[numpyGWO])
		fmt.Printf("| %.0f ms | %.0f ms ", 1000*t[oneCore], 1000*t[twoCores])
		fmt.Printf("| %.0f | %.0f | %.0f ", t[pagmoGWO]/t[oneCore], t[pagmoGWO]/t[twoCores], fasterPeer/t[twoCores])
		fmt.Printf("| %.2f | %.2f ", t[clbGWO]/t[oneCore], t[mrGWO]/t[oneCore])
		fmt.Printf("| %.0f MB ", median(r[twoCores], megabytes))
		fmt.Printf("| %.3f, %.3f, %.3f |\n", median(r[pagmoGWO], mse), median(r[numpyGWO], mse), median(r[oneCore], mse))
	}
	return nil
}
