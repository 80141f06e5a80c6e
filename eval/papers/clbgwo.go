package papers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func clbGWO(p *planner) []Table {
	paper, runs := trainers.Config{Paper: true}, size(p, 5, 10)
	errors := Table{Title: "MLP training, 50 wolves, 25,000 evaluations (section 5)", Measure: "mean training MSE", Runs: runs, Digits: 3, Columns: []string{"gwo", "clbgwo"}}
	rates := Table{
		Title: "Classification rates, where strict wants every output within 0.05 of its target", Measure: "mean rate", Runs: runs, Digits: 3,
		Columns: []string{"gwo", "gwo, strict", "clbgwo", "clbgwo, strict"},
	}
	for _, name := range []string{"xor", "balloon", "iris", "cancer", "heart_train", "sigmoid", "cosine", "sine"} {
		train, skipped := p.dataset(name)
		errorRow, rateRow, test := Row{Name: name, Skipped: skipped}, Row{Name: name, Skipped: skipped}, train
		if name == "cancer" && train != nil {
			train, test = p.span(train, 0, train.Len()-100), p.span(train, train.Len()-100, train.Len())
			rateRow.Name = "cancer, last 100 rows"
		}
		if skipped == "" {
			for _, spec := range errors.Columns {
				errorRow.Cells = append(errorRow.Cells, p.fit(spec, paper, fixed(train, train), by(eval.MSE)))
				rateRow.Cells = append(rateRow.Cells, p.fit(spec, paper, fixed(train, test), by(eval.Accuracy)), p.fit(spec, paper, fixed(train, test), strictRate))
			}
			rateRow.Cells[3].Published = map[string]*float64{"xor": new(1.0), "balloon": new(1.0), "heart_train": new(0.875)}[name]
		}
		if errors.Rows = append(errors.Rows, errorRow); train == nil || train.Task() == datasets.Classify {
			rates.Rows = append(rates.Rows, rateRow)
		}
	}
	tables := []Table{errors, rates, p.functions(functionTable{
		title: "CEC2020, D = 10, 1,000,000 evaluations (section 4.2)", suite: "cec2020", dim: 10, official: true, errors: true,
		functions: size(p, []string{"F1", "F2", "F4"}, nil), runs: size(p, 3, 30),
		variants: []variant{{spec: "gwo", evaluations: 1e6}, {spec: "clbgwo", evaluations: 1e6, published: []float64{1e-8}}},
	})}
	if p.Full {
		tables = append(tables, p.functions(functionTable{
			title: "CEC2019, 1,000,000 evaluations (section 4.3)", suite: "cec2019", official: true, errors: true, runs: 30,
			variants: []variant{{spec: "gwo", evaluations: 1e6}, {spec: "clbgwo", evaluations: 1e6}},
		}))
	}
	return tables
}

// span returns the rows from lo up to hi.
func (p *planner) span(d *datasets.Dataset, lo, hi int) *datasets.Dataset {
	var rows []int
	for i := lo; i < hi; i++ {
		rows = append(rows, i)
	}
	part, err := d.Subset(rows)
	p.check(err)
	return part
}

// strictRate counts a row as right as the study does that the paper follows (Mirjalili 2015).
func strictRate(m *trainers.Model, d *datasets.Dataset) (float64, error) {
	predictions, err := m.Predict(d)
	if err != nil {
		return 0, err
	}
	right := 0.0
	for i := range d.Len() {
		worst := 0.0
		for class, score := range predictions.Values.RawRowView(i) {
			if class == int(d.Target(i, 0)) {
				score--
			}
			worst = max(worst, math.Abs(score))
		}
		if worst <= 0.05 {
			right++
		}
	}
	return right / float64(d.Len()), nil
}
