package metaheur

// swarmEntries lists the swarms that are not wolves.
func swarmEntries() []entry {
	return []entry{
		{&CSA{}, Info{
			Name:        "csa",
			Title:       "CSA",
			Summary:     "crow search",
			Source:      "Askarzadeh 2016",
			Evaluations: "N",
			Departures: "The rule is as Rizk-Allah et al. 2020 restate it (Eqs. 8-10). A crow that leaves the box is " +
				"clipped to it, so that no evaluation is lost.",
		}},
		{&WOA{}, Info{
			Name:        "woa",
			Title:       "WOA",
			Summary:     "whale optimisation",
			Source:      "Mirjalili and Lewis 2016",
			Evaluations: "N",
			Departures: "The rule follows public programs, and may differ from the paper's. As in those, the " +
				"spiral's range widens from [-1, 1] to [-2, 1].",
		}},
		{&SCA{}, Info{
			Name:        "sca",
			Title:       "SCA",
			Summary:     "sine cosine algorithm",
			Source:      "Mirjalili 2016",
			Evaluations: "N",
			Departures: "The move follows a public program, and may differ from the paper's. That program keeps only " +
				"gains and redraws points out of bounds; here every move is kept and such points are clipped.",
		}},
		{&EO{}, Info{
			Name:        "eo",
			Title:       "EO",
			Summary:     "equilibrium optimiser",
			Source:      "Faramarzi et al. 2020",
			Evaluations: "N",
			Departures: "The rule follows the authors' program, and may differ from the paper's. Unlike there, a " +
				"beaten member of the pool moves down a rank, as in gwo.",
		}},
		{&GSA{}, Info{
			Name:        "gsa",
			Title:       "GSA",
			Summary:     "gravitational search",
			Source:      "Rashedi et al. 2009",
			Evaluations: "N",
			Departures: "The rule follows the authors' program, and may differ from the paper's. Points out of bounds are drawn " +
				"anew. An agent with no finite value has no mass.",
		}},
		{&PSO{}, Info{
			Name:        "pso",
			Title:       "PSO",
			Summary:     "particle swarm, constriction form",
			Source:      "Clerc and Kennedy 2002",
			Evaluations: "N",
			Departures: "The textbook form. Speed is limited to a fifth of the box, and a particle rebounds from a " +
				"wall at half its speed, or the swarm sticks there.",
		}},
		{&CLPSO{}, Info{
			Name:        "clpso",
			Title:       "CLPSO",
			Summary:     "comprehensive learning particle swarm",
			Source:      "Liang et al. 2006",
			Evaluations: "N",
			Departures: "The rule follows public programs, which disagree on the inertia, the learning probabilities " +
				"and m, and may differ from the paper's. Points out of bounds rebound as in pso and are evaluated, not skipped, so " +
				"that the budget stays exact.",
		}},
		{&MPSO{}, Info{
			Name:        "mpso",
			Title:       "MPSO",
			Summary:     "particle swarm with adaptive strategies",
			Source:      "Liu et al. 2020",
			Evaluations: "N + 1",
			Departures: "The rule follows the authors' program, without two bugs: it takes particle 1 or 2 for the winner of " +
				"its tournament, and its ratio of exponentials overflows once the mean value passes 709. The trial " +
				"for the worst particle counts as an evaluation. The first speeds follow the spread of the starting " +
				"points, which for a network is less than the box.",
		}},
	}
}

// evolutionEntries lists the evolutionary algorithms, and the bee colonies, which select as they do.
func evolutionEntries() []entry {
	return []entry{
		{&DE{}, Info{
			Name:        "de",
			Title:       "DE",
			Summary:     "differential evolution, rand/1/bin",
			Source:      "Storn and Price 1997",
			Evaluations: "N",
			Departures:  "The textbook form.",
		}},
		{&LSHADE{}, Info{
			Name:        "lshade",
			Title:       "L-SHADE",
			Summary:     "success-history DE with a shrinking population",
			Source:      "Tanabe and Fukunaga 2014",
			Evaluations: "N, down to 4",
			Departures: "The rule follows programs derived from the authors', and may differ from the paper's. " +
				"Points out of bounds are repaired by midpoint. It starts with at most budget/50 members, since 18 per coordinate " +
				"presumes a budget of 10,000 per coordinate.",
		}},
		{&JSO{}, Info{
			Name:        "jso",
			Title:       "jSO",
			Summary:     "L-SHADE with schedules on F and CR",
			Source:      "Brest et al. 2017",
			Evaluations: "N, down to 4",
			Departures: "The rule follows the authors' program, which gave the published results: the memory of F starts at " +
				"0.3, not at the paper's 0.5, and the elite narrows from 25% to 12.5%. It starts with at most " +
				"budget/50 members, as lshade does.",
		}},
		{&LSRTDE{}, Info{
			Name:        "lsrtde",
			Title:       "L-SRTDE",
			Summary:     "success-rate DE with a shrinking population",
			Source:      "Stanovov and Semenkin 2024",
			Evaluations: "N, down to 4",
			Departures: "The rule follows the authors' program, without two bugs: it records no gain when a success " +
				"overwrites its own target, and keeps the last successes out of the best population when that " +
				"shrinks. Each trial sees all earlier successes, as there, so a batch holds only about √N trials. It " +
				"starts with at most budget/50 members, as lshade does.",
		}},
		{&GA{}, Info{
			Name:        "ga",
			Title:       "GA",
			Summary:     "real-coded genetic algorithm",
			Source:      "Deb and Agrawal 1995",
			Evaluations: "N - 1",
			Departures: "The source is that of the crossover. The tournaments, the polynomial mutation and the one " +
				"elite are textbook choices.",
		}},
		{&ABC{}, Info{
			Name:        "abc",
			Title:       "ABC",
			Summary:     "artificial bee colony",
			Source:      "Karaboga 2005",
			Evaluations: "2N, and at most 1 scout",
			Departures: "The rule follows a public program, and may differ from the report's. Each phase is one " +
				"batch, so a trial does not see the earlier results of its phase.",
		}},
		{&GABC{}, Info{
			Name:        "gabc",
			Title:       "GABC",
			Summary:     "bee colony guided by the best point",
			Source:      "Zhu and Kwong 2010",
			Evaluations: "2N, and at most 1 scout",
			Departures: "The rule follows public programs, and may differ from the paper's. Its phases are batches, " +
				"as in abc.",
		}},
		{&CMAES{}, Info{
			Name:        "cmaes",
			Title:       "CMA-ES",
			Summary:     "CMA evolution strategy with restarts",
			Source:      "Hansen 2016",
			Evaluations: "N, doubled at each restart",
			Departures: "Positive weights only. A clipped point enters the update as clipped, with its length " +
				"limited. The step size grows at most e-fold in a generation.",
		}},
		{&SepCMAES{}, Info{
			Name:        "sepcmaes",
			Title:       "sep-CMA-ES",
			Summary:     "diagonal CMA-ES, for thousands of weights",
			Source:      "Ros and Hansen 2008",
			Evaluations: "N, doubled at each restart",
			Departures:  "As cmaes, whose constants it keeps, with the covariance learnt (D + 2)/3 times as fast.",
		}},
		{&CRFMNES{}, Info{
			Name:        "crfmnes",
			Title:       "CR-FM-NES",
			Summary:     "natural evolution strategy, for thousands of weights",
			Source:      "Nomura and Ono 2022",
			Evaluations: "N, rounded up to even",
			Departures: "The rule follows the authors' program, which has no default for N; here it is that of cmaes. " +
				"A point out of bounds is not penalised, and enters the update as clipped. " +
				"A scale shrinks at most tenfold in a generation, which keeps it positive. " +
				"It starts again when its steps vanish or its shape degenerates.",
		}},
		{&PGPE{}, Info{
			Name:        "pgpe",
			Title:       "PGPE",
			Summary:     "policy gradients with ClipUp steps, for noise",
			Source:      "Sehnke et al. 2010",
			Evaluations: "N, rounded up to even, and the centre unless there is noise",
			Departures: "Ranks take the place of the values, and the steps are ClipUp's with its authors' rule for the " +
				"speed (Toklu et al. 2020). Equal values share a rank. The speed never falls, so it finds no minimum to many digits.",
		}},
	}
}
