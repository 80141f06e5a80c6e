package metaheur

// frontEntries lists the algorithms for several objectives.
func frontEntries() []entry {
	return []entry{
		{&MOEA{}, Info{
			Name:        "moea",
			Title:       "MOEA",
			Summary:     "several objectives: adaptive mix of genetic and differential operators",
			Source:      "known operators, not from a paper",
			Evaluations: "N",
		}},
		{&NSGA2{}, Info{
			Name:        "nsga2",
			Title:       "NSGA-II",
			Summary:     "several objectives: non-dominated sorting genetic algorithm II",
			Source:      "Deb et al. 2002",
			Evaluations: "N",
			Departures: "Each child has parents of its own, drawn with replacement. " +
				"A point with the same values as another drops to the next front.",
		}},
		{&MOGWO{}, Info{
			Name:        "mogwo",
			Title:       "MOGWO",
			Summary:     "several objectives: GWO led from an archive on a grid",
			Source:      "Mirjalili et al. 2016",
			Evaluations: "N",
			Departures: "It follows the authors' program where that differs from the text: each wolf draws its own leaders, " +
				"A is one number for two of them, and the grid moves only after the archive overflows. The archive holds no copies. " +
				"The result is chosen from all the points evaluated, as for every algorithm, and not from that archive alone.",
		}},
	}
}
