package main

import (
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

// mogwo repeats Table 3 of Mirjalili et al. (2016): the IGD on UF1 to UF10. It has twice the usual repeats, since the paper has ten runs.
func (l *lab) mogwo() error {
	published := []float64{0.1130, 0.0578, 0.2509, 0.0587, 0.6994, 0.2444, 0.0734, 2.336, 0.1660, 2.826}
	functions, err := suites.Load("uf", nil, suites.Options{})
	if err != nil {
		return err
	}
	search := ownSearch(metaheur.MOGWO{})
	heading("problem", "the paper's median IGD", "`mogwo`'s", "× the paper's", "best and worst run")
	for i, f := range functions {
		f.Evaluations = 300_000
		var scores []float64
		for seed := 1; seed <= 2*l.repeats; seed++ {
			run, err := search(f, seed)
			if err != nil {
				return fmt.Errorf("%s: %w", f.Name, err)
			}
			scores = append(scores, f.Front.IGD(run.Values))
		}
		ours := median(scores, itself)
		fmt.Printf("| %s | %.4g | %.4g | %.2f | %.3g, %.3g |\n",
			f.Title, published[i], ours, ours/published[i], slices.Min(scores), slices.Max(scores))
	}
	return nil
}
