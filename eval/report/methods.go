package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/citation"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// methods describes the campaign as a paper's section on its experiments does.
func (a *analysis) methods() (p passage) {
	a.describeEntrants(&p)
	a.describeProblems(&p)
	p.add(" " + strings.Join(a.protocol(), " "))
	if shown := a.shown(); shown != nil {
		a.describeTests(&p, shown)
	}
	if slices.ContainsFunc(a.problems, (*problem).hasTargets) {
		p.add(" Expected running times and their distributions are defined as in COCO", "runtimes")
		p.add(".")
	}
	if slices.ContainsFunc(a.problems, (*problem).hasBehaviour) {
		p.add(" Exploration and exploitation are measured by the diversity of the population", "diversity")
		p.add(".")
	}
	return p
}

// describeEntrants names each that was run here, or of very many only their algorithms.
func (a *analysis) describeEntrants(p *passage) {
	const mostNamed = 12
	var items []phrase
	entrants := 0
	for i, title := range a.titles {
		var topics []string
		for _, s := range a.parameters[i] {
			if s.listed {
				topics = append(topics, s.name)
			}
		}
		switch {
		case a.isImported(i):
			continue
		case len(a.names) > mostNamed:
			title = a.baseTitle(i)
		case a.hasOpaqueTitle(i):
			title += " (" + a.baseTitle(i) + ")"
		}
		entrants++
		item := cited(title, topics...)
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	p.add("We ran ")
	p.addList(items)
	if entrants > len(items) {
		p.add(", in " + plural.Count(entrants, "configuration") + ",")
	}
}

func (a *analysis) describeProblems(p *passage) {
	var suites grouping[string]
	var others grouping[*problem]
	for _, problem := range a.problems {
		suite, id, _ := strings.Cut(problem.function(), "-")
		if problem.Function && citation.Key(suite) != "" {
			suites.add(suite, id)
		} else {
			others.add(problem.function(), problem)
		}
	}
	var items []phrase
	for _, suite := range suites.keys {
		items = append(items, cited(plural.And(inRanges(suites.members[suite]))+" of the suite "+suiteTitle(suite), suite))
	}
	for _, name := range others.keys {
		items = append(items, cited(name))
	}
	p.add(" on ")
	p.addList(items)
	shifted := a.problemsWhere(func(p *problem) bool { return p.Centred != "" })
	switch len(shifted) {
	case 0:
		p.add(".")
	case len(a.problems):
		p.add(", with their optima shifted.")
	default:
		p.add(", both as they are defined and with their optima shifted.")
	}
}

// inRanges shortens each series of three or more, such as F3, F4 and F5, to "F3 to F5".
func inRanges(ids []string) (ranges []string) {
	follows := func(i int) bool {
		return numberIn(strings.TrimPrefix(ids[i], "F")) == numberIn(strings.TrimPrefix(ids[i-1], "F"))+1
	}
	for first, end := 0, 0; first < len(ids); first = end {
		end = first + 1
		for end < len(ids) && follows(end) {
			end++
		}
		if end-first < 3 {
			ranges = append(ranges, ids[first:end]...)
		} else {
			ranges = append(ranges, ids[first]+" to "+ids[end-1])
		}
	}
	return ranges
}

// suiteTitle spells the suites that are acronyms in capitals.
func suiteTitle(suite string) string {
	if suite == "classic" || suite == "large" {
		return "“" + suite + "”"
	}
	return strings.ToUpper(suite)
}

// protocol returns the sentences on the runs, and on what limits their meaning.
func (a *analysis) protocol() []string {
	var sentences []string
	say := func(format, fact string) {
		if fact != "" {
			sentences = append(sentences, fmt.Sprintf(format, fact))
		}
	}
	var dimensions grouping[*problem]
	for _, p := range a.problems {
		dimensions.add(p.dimension(), p)
	}
	if len(dimensions.keys) > 1 {
		say("The dimensions were %s.", plural.And(dimensions.keys))
	} else {
		say("The dimension was %s.", a.problems[0].dimension())
	}
	runs := fmt.Sprintf("Wolfnet made %s of each of these algorithms on each problem, with the same seeds for all, from %d up.",
		plural.Count(a.runs, "run"), a.seed)
	sentences = append(sentences, runs)
	say("The budget of a search was %s.", a.budget())
	say("Each model was tested on %s.", a.byProblem((*problem).testRows))
	if slices.ContainsFunc(a.problems, (*problem).isSelection) {
		say("Each run chose the inputs of %s, by minimising "+fitnessFormula+" on the training rows.", a.byProblem(a.networks))
	} else {
		say("%s", brief("The networks were ", a.byProblem(a.networks), "The table of scores lists the networks."))
		say("%s", brief("The objective was ", a.byProblem((*problem).objectives), "The plots of convergence state the objectives."))
	}
	sentences = append(sentences, a.gradientCosts()...)
	say("The score is the %s.", a.measures())
	for _, unequal := range a.unequalBudgets() {
		sentences = append(sentences, unequal.Finding)
	}
	if central := a.centralOptima(); central != "" {
		sentences = append(sentences, central, "That favours algorithms which are drawn there.")
	}
	for _, caveat := range a.caveats() {
		fact, _, _ := strings.Cut(caveat, "; ") // what follows is advice to the author
		say("%s.", strings.TrimSuffix(fact, "."))
	}
	return slices.Concat(sentences, a.provenance(), a.omissions())
}

// brief returns a sentence that states a fact, or the other one if the fact is long. It returns "" if the fact is not known.
func brief(opening, fact, instead string) string {
	const longest = 200
	switch {
	case fact == "":
		return ""
	case len(fact) > longest:
		return instead
	}
	return opening + fact + "."
}

func (p *problem) testRows() string {
	if p.Folds > 0 {
		return "the folds of " + p.Testing
	}
	return p.Testing
}

func (p *problem) objectives() string {
	var objectives grouping[*sample]
	for _, s := range p.samples {
		objectives.add(s.objective(), s)
	}
	return strings.Join(objectives.keys, " or ")
}

func (a *analysis) describeTests(p *passage, shown *contrast) {
	reference := a.titles[shown.reference]
	if shown.named {
		reference = "the focus, " + reference + ","
	} else {
		reference = "the leader by mean rank, " + reference + ","
	}
	if names := a.testNames(); names != "" {
		sentence := fmt.Sprintf(" On each problem, %s was compared with each other algorithm by Wilcoxon's %s test", reference, names)
		p.add(sentence, "wilcoxon")
		p.add(".")
	}
	if len(shown.overall.tests) > 0 {
		p.add(" Across the problems, the medians of two algorithms were compared by the signed-rank test, "+
			"whose result, unlike that of a test of mean ranks, does not depend on the other algorithms", "pairwise-tests")
		p.add(".")
	}
	p.add(" All tests were two-sided, "+shown.correction(), "holm")
	p.add(".")
}
