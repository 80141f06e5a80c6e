package spec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// Setting returns the value that a spec gives to a key, or "".
func Setting(spec, key string) (value string) {
	for _, s := range Split(spec) {
		for _, assignment := range s.Params {
			text, found := strings.CutPrefix(assignment, key+"=")
			if found {
				value = text
			}
		}
	}
	return value
}

// A Budget holds the settings that decide what a run may spend, as a spec spells them. One that is left open is empty.
type Budget struct{ Search, Evaluations string }

// An Inequality is a way in which the entrants' budgets do not compare: a sentence that says so, and one of advice.
type Inequality struct{ Finding, Advice string }

// UnequalBudgets compares the budgets of a campaign's entrants. Each has that of the campaign, but for its own settings.
// The sentences call an entrant by what title returns.
func UnequalBudgets(entrants []string, campaign Budget, title func(entrant string) string) (found []Inequality) {
	// A linear model is a baseline that converges, whatever its budget.
	entrants = slices.DeleteFunc(slices.Clone(entrants), func(e string) bool { return Split(e)[0].Name == "linear" })
	// differing returns the entrants that set a key to another value than usual, unless all have the same value.
	differing := func(key, usual string) (names []string) {
		values := map[string]bool{}
		for _, e := range entrants {
			value := cmp.Or(Setting(e, key), usual)
			values[value] = true
			if value != usual {
				names = append(names, title(e))
			}
		}
		if len(values) < 2 {
			return nil
		}
		return names
	}
	const unequal = "The budgets do not compare: "
	otherSearch := differing(SearchKey, cmp.Or(campaign.Search, "whole"))
	if otherSearch != nil {
		found = append(found, Inequality{
			Finding: unequal + "some algorithms search one unit at a time and some the whole network, " +
				"and an evaluation is not the same work in the two.",
			Advice: "A gain may come from the kind of search alone, so compare like with like, with random:search=neurons as a control.",
		})
	}
	otherEvaluations := differing("evals", campaign.Evaluations)
	if otherEvaluations != nil {
		found = append(found, Inequality{
			Finding: unequal + "the algorithms have different numbers of evaluations, because of " + plural.And(otherEvaluations) + ".",
			Advice:  "A gain may come from the budget alone, so compare like with like, with a rival of the same budget as a control.",
		})
	}
	return found
}
