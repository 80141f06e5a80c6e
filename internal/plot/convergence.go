package plot

import "gonum.org/v1/plot/vg"

// An Improvement is the best loss after a number of evaluations. It matches metaheur.Improvement, which this package lies below.
type Improvement = struct {
	Evaluations int     `json:"evals"`
	Value       float64 `json:"value"`
}

// Convergence draws the best loss of a search: in steps, and on from the last gain to the end of the run.
func Convergence[T ~Improvement](title string, width, height vg.Length, history []T, evaluations int) *Sheet {
	var xs, ys []float64
	for i := range history {
		step := Improvement(history[i])
		until := max(evaluations, step.Evaluations)
		if i+1 < len(history) {
			until = Improvement(history[i+1]).Evaluations
		}
		xs = append(xs, float64(step.Evaluations), float64(until))
		ys = append(ys, step.Value, step.Value)
	}
	x := Linear("evaluations", append(xs, 0)...)
	y := Axis{Label: "best training loss", Scale: NewScale(ys, true)}
	p := NewTitledPlot(title, width, height, x, y)
	p.Add(LineOf(0, ""), xs, ys)
	return p.Sheet
}
