package metaheur

import "slices"

// Info describes one of the package's algorithms.
type Info struct {
	// Name is what [Parse] knows it by, and Summary says what it is in a few words.
	// Source is a short citation; the full one is at the algorithm's type.
	Name, Summary, Source string
	// Title is the name as papers print it, such as "Clb-GWO".
	Title string
	// Evaluations is the cost of one iteration, for a population of N.
	Evaluations string
	// Departures says where the code differs from the source's printed text, and why.
	Departures string
	// Parameters are the options that a spec can set.
	Parameters []Parameter
}

// Algorithms lists the package's algorithms.
func Algorithms() []Info { return describe(table()) }

// An entry is one algorithm of the table.
type entry struct {
	options Algorithm // a pointer to a zero value, which the caller may fill in
	Info
}

// table returns a new list of all algorithms. It is the source
// of the help text, the documentation's table and the conformance tests.
func table() []entry {
	return slices.Concat(
		paperEntries(), localEntries(), modelEntries(), wolfEntries(), swarmEntries(), evolutionEntries(), frontEntries(),
		baselineEntries(),
	)
}

// localEntries lists the methods that descend from one point.
func localEntries() []entry {
	return []entry{
		{&DFGN{}, Info{
			Name:        "dfgn",
			Title:       "DFGN",
			Summary:     "derivative-free Gauss-Newton, for losses with residuals",
			Source:      "a random-subspace method, not from a paper",
			Evaluations: "at most k + memory + 4",
		}},
		{&Adam{}, Info{
			Name:    "adam",
			Title:   "Adam",
			Summary: "backpropagation with adaptive moments, for an MLP",
			Source:  "Kingma and Ba 2014, Algorithm 1",
			Evaluations: "3 for the loss and its gradient on all the rows; an epoch of mini-batches costs the same, " +
				"and 1 more for the loss at its end",
			Departures: "The result is the best point at the end of any epoch, not the last. Points out of bounds are clipped.",
		}},
		{&LBFGS{}, Info{
			Name:        "lbfgs",
			Title:       "L-BFGS",
			Summary:     "backpropagation with limited-memory BFGS, for an MLP",
			Source:      "Liu and Nocedal 1989",
			Evaluations: "3 for the loss and its gradient, at each point that the line search tries",
			Departures: "The directions and the line search are gonum's. The source has no bounds; here a coordinate is " +
				"held at one while the gradient pushes against it. After it converges it begins again elsewhere.",
		}},
	}
}

// modelEntries lists the methods that learn a model of the objective.
func modelEntries() []entry {
	return []entry{
		{&Surrogate{}, Info{
			Name:        "surrogate",
			Title:       "Surrogate",
			Summary:     "expensive objectives: a Gaussian process and an RBF network choose each point",
			Source:      "known parts, not from a paper",
			Evaluations: "N",
		}},
	}
}

// baselineEntries lists what any algorithm should beat.
func baselineEntries() []entry {
	return []entry{
		{&Random{}, Info{
			Name:        "random",
			Title:       "Random",
			Summary:     "new starting points, again and again",
			Source:      "the baseline",
			Evaluations: "N",
		}},
	}
}
