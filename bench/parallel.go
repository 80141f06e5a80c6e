package main

import (
	"fmt"
	"os"
	"strings"
)

// workers compares one worker with two, from the smallest work to the largest.
func (l *lab) workers() error {
	// These runs are short, and differences of 5% matter.
	l = &lab{dir: l.dir, data: l.data, repeats: 3 * l.repeats}
	heading("table", "flags", "1 worker", "2 workers", "speed-up")
	for _, c := range []struct{ table, flags string }{
		{"xor3", "-preset paper -algo gwo -evals 250000"},
		{"xor3", "-preset paper -algo gwo -pop 8 -evals 250000"},
		{"iris", "-preset paper -algo gwo -evals 250000"},
		{"iris", "-preset paper -algo mrgwo -evals 250000"},
		{"iris", "-algo de -evals 250000"},
		{"iris", "-algo sepcmaes -search whole"},
		{"iris", "-algo dfgn -evals 25000"},
		{"heart_train", "-preset paper -algo clbgwo -evals 100000"},
		{"digits", "-algo dfgn -search whole"},
		{"power_plant", "-algo gwo -evals 10000"},
		{"airfoil", "-net tsk -algo ggwo -search whole"},
		{"iris", "-algo clbgwo"},
		{"power_plant", "-algo clbgwo"},
	} {
		data := l.table(c.table)
		r, err := l.timeInTurn(l.train(data, c.flags+" -workers 1"), l.train(data, c.flags+" -workers 2"))
		if err != nil {
			return err
		}
		one := median(r[0], seconds)
		two := median(r[1], seconds)
		fmt.Printf("| %s | `%s` | %.0f ms | %.0f ms | %.2f |\n", c.table, c.flags, 1000*one, 1000*two, one/two)
	}
	return nil
}

// campaign times a whole command, with its journal and its report.
func (l *lab) campaign() error {
	const command = "compare -data iris,cancer,xor -algos gwo,clbgwo,mrgwo,fsgwo,pso,de -runs 10"
	var readings [2][]reading
	for range l.repeats {
		for i := range readings {
			args := append([]string{l.path("train")}, strings.Fields(command)...)
			args = append(args, "-workers", fmt.Sprint(i+1), "-out", l.path("campaign"))
			r, err := l.measure(args...)
			if err != nil {
				return err
			}
			if err := os.RemoveAll(l.path("campaign")); err != nil {
				return err
			}
			readings[i] = append(readings[i], r)
		}
	}
	one := median(readings[0], wall)
	two := median(readings[1], wall)
	heading("command", "1 core", "2 cores", "speed-up")
	fmt.Printf("| `train %s` | %.1f s | %.1f s | %.2f |\n", command, one, two, one/two)
	return nil
}
