package papers

import "fmt"

// The sweeps of MR-GWO's parameters are published only as plots. The text names the best
// values but not all that were tried, so those here are chosen to lie around the best.

func (p *planner) mutationSweep() Table {
	var settings []setting
	for _, mutation := range size(p, []float64{0, 0.5, 0.95}, []float64{0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 1}) {
		settings = append(settings, setting{fmt.Sprintf("mutation=%g", mutation), mrBudget(mutation)})
	}
	const title = "Mutation probability, D = 30, 500 iterations (Fig. 6: best at 1 on F6, at 0.95 on F10 and F13)"
	return p.sweep(title, []string{"F6", "F10", "F13"}, settings)
}

func (p *planner) closingSweep() Table {
	var settings []setting
	for _, eta := range size(p, []float64{0.1, 1e-3, 1e-5}, []float64{0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7}) {
		settings = append(settings, setting{fmt.Sprintf("eta=%g", eta), mrBudget(paperMutation)})
	}
	const title = "Closing factor, D = 30, 500 iterations (Fig. 7: best at 0.001 on F5 and F13)"
	return p.sweep(title, []string{"F5", "F13"}, settings)
}

// A setting is one value of a swept parameter, such as "eta=0.1", with the budget that goes with it.
type setting struct {
	param       string
	evaluations int
}

// sweep lays out a column for each setting of mrgwo, and a row for each function and each way to run it.
func (p *planner) sweep(title string, functions []string, settings []setting) Table {
	t := Table{Title: title, Measure: "mean error", Runs: size(p, 2, 30), Digits: 3}
	for _, s := range settings {
		t.Columns = append(t.Columns, s.param)
	}
	ways := []variant{
		{spec: "mrgwo"},
		{spec: "mrgwo:diagonal=true"},
		{spec: "mrgwo", shifted: true},
		{spec: "mrgwo:diagonal=true", shifted: true},
	}
	for _, way := range ways {
		part := functionTable{suite: "classic", functions: functions, dim: 30, population: 30, errors: true}
		for _, s := range settings {
			column := variant{spec: way.spec + ":" + s.param, evaluations: s.evaluations, shifted: way.shifted}
			part.variants = append(part.variants, column)
		}
		for _, row := range p.functions(part).Rows {
			row.Name += ", " + way.column()
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}
