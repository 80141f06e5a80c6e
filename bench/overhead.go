package main

import (
	"fmt"
	"slices"
	"strconv"
)

// overhead compares the CPU time that surrogate and SciPy's COBYQA take to choose a point.
func (l *lab) overhead() error {
	const dim, evals = "10", "200"
	heading("CPU time per point", "`surrogate`", "COBYQA", "× COBYQA", "COBYQA's points", "best value: `surrogate`, COBYQA")
	for _, function := range []string{"ellipsoid", "rosenbrock", "rastrigin"} {
		flags := []string{"minimize", "-json", "-lower", "-5", "-upper", "5", "-dim", dim, "-evals", evals, "-workers", "1"}
		minimize := func(algorithm string, seed int) (reading, error) {
			choice := []string{"-algo", algorithm, "-seed", strconv.Itoa(seed), "--"}
			return l.measure(slices.Concat([]string{l.path("train")}, flags, choice, l.python("cheap_functions.py", function))...)
		}
		var ours, theirs []reading
		for round := range l.repeats {
			surrogate, err := minimize("surrogate", l.firstSeed+round)
			if err != nil {
				return err
			}
			// Random search takes all the time that is not the algorithm's own: the objective's, and that of starting the programs.
			random, err := minimize("random", l.firstSeed+round)
			if err != nil {
				return err
			}
			cobyqa, err := l.measure(l.serialPython("scipy_cobyqa.py", function, dim, evals)...)
			if err != nil {
				return err
			}
			surrogate.Seconds = surrogate.cpu + surrogate.system - random.cpu - random.system
			ours, theirs = append(ours, surrogate), append(theirs, cobyqa)
		}
		own, peer := median(ours, perEval), median(theirs, perEval)
		best := func(r reading) float64 { return r.Best }
		fmt.Printf("| %s | %.2f ms | %.2f ms | %.2f | %d | %.3g, %.3g |\n",
			function, 1e3*own, 1e3*peer, own/peer, theirs[0].Evals, median(ours, best), median(theirs, best))
	}
	return nil
}
