package metaheur

// Info describes one of the package's algorithms.
type Info struct {
	Name, Summary, Source string
	// Evaluations is the cost of one iteration, for a pack of N.
	Evaluations string
	// Departures says where the code differs from the source's printed text, and why.
	Departures string
	Parameters []Parameter
}

// Algorithms lists the package's algorithms.
func Algorithms() []Info {
	var list []Info
	for _, e := range table() {
		for _, p := range paramsOf(e.zero) {
			e.Parameters = append(e.Parameters, p.Parameter)
		}
		list = append(list, e.Info)
	}
	return list
}

type entry struct {
	zero Algorithm // a pointer to the options' zero value
	Info
}

// table is the source of the help text, the documentation's table and the conformance tests.
func table() []entry {
	return []entry{
		{&GWO{}, Info{
			Name: "gwo", Summary: "grey wolf optimiser", Source: "Mirjalili et al. 2014", Evaluations: "N",
			Departures: "A beaten leader moves down a rank; the original program overwrites it, and so loses good points.",
		}},
		{&ClbGWO{}, Info{
			Name: "clbgwo", Summary: "GWO with competitive learning", Source: "Clb-GWO paper, Eqs. 8-23", Evaluations: "2N",
			Departures: "A wolf keeps its old position when that is best. Eq. 23 drops it, but the authors' program keeps it, " +
				"and the published accuracy needs it. Modes change as section 4.4.2 says (10 successes, 20 failures), " +
				"not as Eq. 20 prints. The range [1, 13] is read as [1, 2]. Partners come from the whole pack.",
		}},
		{&MRGWO{}, Info{
			Name: "mrgwo", Summary: "GWO with mutation and rebuilding", Source: "Zhang and Ming 2017, Algorithm 1", Evaluations: "1.95N",
			Departures: "The paper leaves open the number that mutate (here the better half) and F. Eq. 10 prints x_i for a partner, " +
				"and its inequality is the wrong way round for a probability. Rebuilding draws once per coordinate; " +
				"the published Schwefel and Rosenbrock figures need diagonal=true.",
		}},
		{&RGWO{}, Info{
			Name: "rgwo", Summary: "GWO with rebuilding alone", Source: "Zhang and Ming 2017", Evaluations: "1.5N",
			Departures: "As mrgwo.",
		}},
	}
}
