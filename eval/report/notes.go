package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/spec"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// gradientCosts says how many evaluations a gradient counts as, if it takes part.
func (a *analysis) gradientCosts() []string {
	line := ""
	for _, info := range metaheur.Algorithms() {
		usesIt := func(algorithm string) bool {
			return slices.ContainsFunc(spec.Split(algorithm), func(s spec.Stage) bool { return s.Name == info.Name })
		}
		if slices.ContainsFunc(a.names, usesIt) && page.NeedsGradient(info) {
			line += fmt.Sprintf(" %s spends %s.", info.Title, info.Evaluations)
		}
	}
	if line == "" {
		return nil
	}
	return []string{"Gradients are paid for in evaluations." + line}
}

// provenance names the algorithms whose runs another program made.
func (a *analysis) provenance() []string {
	var sources []string
	unpaired := false
	for i, title := range a.titles {
		var runs []int
		evaluations := 0
		for _, p := range a.problems {
			if s := p.samples[i]; s.imported && s.made() > 0 {
				runs = append(runs, s.made())
				unpaired = unpaired || !p.Function
				for _, r := range s.records {
					evaluations = max(evaluations, r.Evaluations)
				}
			}
		}
		if len(runs) == 0 {
			continue
		}
		count := plural.Count(slices.Max(runs), "run")
		if slices.Min(runs) < slices.Max(runs) {
			count = fmt.Sprintf("%d to %s", slices.Min(runs), count)
		}
		count += " a problem"
		if evaluations > 0 {
			count += ", of up to " + plural.Count(evaluations, "evaluation")
		}
		sources = append(sources, fmt.Sprintf("%s (%s)", title, count))
	}
	if len(sources) == 0 {
		return nil
	}
	line := "The runs of " + plural.And(sources) + " were imported from another program. " +
		"Their budgets and other settings may differ from those stated, and they have no curves."
	if unpaired {
		line += " Their splits may differ, so their tests are not paired."
	}
	if a.hasFronts() {
		line += " Their indicators compare only if " +
			"they come from fronts of the same size, and from the same true fronts and reference points."
	}
	return []string{line}
}

// caveats returns each of the problems' caveats once.
func (a *analysis) caveats() (notes []string) {
	for _, p := range a.problems {
		for note := range strings.SplitSeq(p.Note, "\n") {
			if note != "" && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}
