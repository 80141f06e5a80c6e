package optimize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/internal/pareto"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// leading returns the non-dominated ones of the points that break the limits least, in the order of their first value.
func leading(points []metaheur.Solution) []metaheur.Solution {
	least := math.Inf(1)
	for _, s := range points {
		least = min(least, s.Violation)
	}
	points = slices.DeleteFunc(slices.Clone(points), func(s metaheur.Solution) bool { return s.Violation > least })
	return pareto.Pick(points, pareto.NonDominated(metaheur.ValuesOf(points)))
}

// rescored returns the leading points by their float64 values. In place of its coordinates, each has all that the expressions read.
func (p *problem) rescored(points []metaheur.Solution) []metaheur.Solution {
	e, row := p.newEvaluator(), make([]float64, len(p.variables))
	var exact []metaheur.Solution
	for _, s := range points {
		e.decoder.Decode(row, s.X)
		values := e.exactValues(row)
		objectives := make([]float64, len(p.goals))
		p.objectives(objectives, values)
		if !floats.HasNaN(objectives) {
			exact = append(exact, metaheur.Solution{X: values, Values: objectives, Violation: e.violation(values)})
		}
	}
	return leading(exact)
}

// best returns the rescored points to report, or none if none meets the limits.
func (p *problem) best(points []metaheur.Solution) []metaheur.Solution {
	// Points that differ by less, in scales of the goals, are copies for any purpose.
	const same = 1e-5
	var distinct []metaheur.Solution
	for _, s := range p.rescored(points) {
		isCopy := func(kept metaheur.Solution) bool { return floats.Distance(kept.Values, s.Values, math.Inf(1)) < same }
		if s.Violation == 0 && !slices.ContainsFunc(distinct, isCopy) {
			distinct = append(distinct, s)
		}
	}
	size := pareto.Size(p.query.Search.FrontSize, p.query.Search.Population)
	return pareto.Pick(distinct, pareto.Subset(metaheur.ValuesOf(distinct), size))
}

func (p *problem) report(best []metaheur.Solution, found outcome) (*Result, error) {
	r := &Result{
		Compromise: compromise(metaheur.ValuesOf(best)), Interval: p.level, Relations: p.relationTexts(),
		Algorithm: found.algorithm, Evaluations: found.evaluations, Stop: found.stop,
	}
	for j := range p.variables {
		r.Inputs = append(r.Inputs, p.input(j))
	}
	for _, g := range p.goals {
		r.Goals = append(r.Goals, p.columnOf(g))
	}
	for _, s := range best {
		point, err := p.point(s.X)
		if err != nil {
			return nil, err
		}
		r.Points = append(r.Points, point)
	}
	p.warnOfPoints(r.Points)
	r.Warnings = warning.Join(p.warnings, found.warnings...)
	return r, nil
}

func (p *problem) columnOf(g goal) Column {
	if !g.IsSlot {
		return Column{Kind: Computed}
	}
	slot := g.Slots[0]
	output := (slot - len(p.variables)) % p.model.Outputs()
	switch {
	case p.names.IsBound(slot):
		return Column{Kind: BoundColumn, Index: output}
	case p.names.IsOutput(slot):
		return Column{Kind: OutputColumn, Index: output}
	}
	return Column{Kind: InputColumn, Index: slot}
}

// compromise returns the index of the point that is nearest to the ideal one.
func compromise(front [][]float64) int {
	ideal, nadir := pareto.Bounds(front)
	distances := make([]float64, len(front))
	for i, values := range front {
		for k, v := range values {
			distances[i] = math.Hypot(distances[i], (v-ideal[k])/cmp.Or(nadir[k]-ideal[k], 1))
		}
	}
	return floats.MinIdx(distances)
}

func (p *problem) input(j int) Input {
	c, v := p.column(j), p.variables[j]
	choices := v.Choices
	if v.IsFixed() && (len(c.Categories) > 0 || c.Date) {
		choices = []float64{v.Low}
	}
	if choices == nil {
		return Input{Name: c.Name, Low: v.Low, High: v.High, Whole: v.Whole}
	}
	in := Input{Name: c.Name}
	for _, value := range choices {
		in.Choices = append(in.Choices, c.spell(value))
	}
	return in
}

func (p *problem) point(values []float64) (Point, error) {
	row, _, _, _ := p.names.Split(values)
	point := Point{X: row, Outputs: make([]float64, p.model.Outputs()), Outside: p.whyOutside(row)}
	for j, v := range row {
		point.Inputs = append(point.Inputs, p.column(j).spell(v))
	}
	for _, g := range p.goals {
		point.Goals = append(point.Goals, g.Value(values))
	}
	class, err := p.model.PredictRow(point.Outputs, row)
	if class >= 0 {
		point.Class = p.names.Classes[class]
	}
	if err != nil || p.level == 0 {
		return point, err
	}
	intervals, err := p.model.PredictInterval(mat.NewDense(1, len(row), row), p.level)
	if err != nil {
		return point, err
	}
	point.Lower, point.Upper = intervals.Lower[0], intervals.Upper[0]
	return point, nil
}

// whyOutside returns "" for a row inside the region, or if the model has none.
func (p *problem) whyOutside(row []float64) string {
	found, _ := p.model.Outside(mat.NewDense(1, len(row), row))
	if len(found) > 0 {
		return found[0].Reason
	}
	return p.brokenRelation(row)
}
