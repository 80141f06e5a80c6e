package study

import (
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
)

// mostRules is the number of boosted rules that the page lists.
const mostRules = 15

// rulesSection has the strongest boosted rules, and all those of a TSK system.
func (r *report) rulesSection() page.Section {
	s := page.Section{ID: "rules", Title: "Rules"}
	if rules, ok := r.Model.Rules(); ok {
		s.Code = rules.String()
	}
	strongest, total := r.Model.BoostedRules(mostRules)
	if total == 0 {
		return s
	}
	t := page.Table{Rows: [][]string{{"if", "then"}}, Words: []int{0, 1}}
	for _, rule := range strongest {
		t.Rows = append(t.Rows, []string{strings.Join(rule.If, " AND "), rule.Then})
	}
	t.Footer = []string{
		fmt.Sprintf("The strongest of %s, by how much each varies over the training rows. Their sum is an input of the network.",
			counted(total, "boosted rule")),
		"A condition (a → b) starts to hold at a, and holds fully from b on. A missing number counts as the training median.",
		"Many rules overlap, so a column's whole effect is larger than that of any one rule.",
	}
	s.Tables = []page.Table{t}
	return s
}

// aboutRules says how the boosted rules were found, and joined to the network.
func (r *report) aboutRules() (p paragraph) {
	if r.enc.Derived.Rules == nil {
		return nil
	}
	p.add("The rules were boosted one at a time, each found by a random search.")
	// A model does not record which of these ended the boosting.
	p.add("Boosting ends when the out-of-fold loss stops falling, or earlier at a limit on the rules or the time, or at an interruption.")
	for _, c := range r.Model.Training().Candidates {
		if c.Chosen && c.Rules > 0 {
			p.add("The prediction is a weighted mean, in which they have the share %g and the rest of the model %.2g.",
				c.RuleShare, 1-c.RuleShare)
		}
	}
	return p
}
