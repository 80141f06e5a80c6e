package cli

import (
	"fmt"
	"os"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

func (p program) list(args []string) error {
	f := newFlagSet("List what is built in.\n\n  train list")
	if _, err := f.parse(args, 0); err != nil {
		return err
	}
	algorithms, err := p.own.Algorithms()
	if err != nil {
		return err
	}
	w := newTable(os.Stdout)
	fmt.Fprintln(w, "Algorithms (-algo), with their parameters (-param):")
	for _, a := range algorithms {
		fmt.Fprintf(w, "  %s\t%s (%s)\n", a.Name, a.Summary, a.Source)
		for _, param := range a.Parameters {
			fmt.Fprintf(w, "    %s=%s\t  %s\n", param.Name, param.Default, param.Help)
		}
	}
	fmt.Fprintln(w, "  linear\tleast squares or logistic regression, as a baseline (lbfgs without a hidden layer)")
	fmt.Fprintln(w, "\nSuites (train bench -suite):")
	for _, s := range slices.Concat(suites.List(), suites.ListFronts()) {
		fmt.Fprintf(w, "  %s\t%s\n", s.Name, s.Summary)
	}
	fmt.Fprintln(w, "\nData sets (-data):")
	for _, d := range datasets.Builtins() {
		fmt.Fprintf(w, "  %s\t%s\n", d.Name, d.Summary)
	}
	return w.Flush()
}
