package report

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

const (
	diversityKey = "Diversity is the mean distance of the members' coordinates from their medians, as a mean over up to five runs. " +
		"Exploration is the diversity as a share of its largest value in the run, and exploitation is the rest."
	historyKey = "The search history shows the first two coordinates of some members during the first run, from yellow at the start " +
		"to black at the end. On a function, a cross marks the best point."
)

// A diversityCurve follows the mean diversity of an algorithm's runs, and their mean exploration in percent.
type diversityCurve struct {
	curve
	exploration []float64
}

// behaviours returns those of the runs of s that are whole.
func (s *sample) behaviours() (all []*eval.Behaviour) {
	for _, r := range s.records {
		b := r.Behaviour
		if b != nil && len(b.Diversity) > 0 && len(b.Diversity) == len(b.Evaluations) {
			all = append(all, b)
		}
	}
	return all
}

func (p *problem) hasBehaviour() bool {
	return slices.ContainsFunc(p.samples, func(s *sample) bool { return len(s.behaviours()) > 0 })
}

// measureDiversity returns a curve for each algorithm that has its behaviour on p, at the moments of its first run.
func (p *problem) measureDiversity() (curves []diversityCurve) {
	for _, s := range p.samples {
		runs := s.behaviours()
		if len(runs) == 0 {
			continue
		}
		c := diversityCurve{curve: curve{algorithm: s.algorithm}}
		for _, evaluations := range slices.Compact(slices.Sorted(slices.Values(runs[0].Evaluations))) {
			var diversity, exploration float64
			for _, b := range runs {
				latest := b.Diversity[max(sort.SearchInts(b.Evaluations, evaluations+1)-1, 0)]
				diversity += latest / float64(len(runs))
				if latest > 0 {
					exploration += 100 * latest / slices.Max(b.Diversity) / float64(len(runs))
				}
			}
			c.evaluations = append(c.evaluations, float64(evaluations))
			c.median = append(c.median, diversity)
			c.exploration = append(c.exploration, exploration)
		}
		curves = append(curves, c)
	}
	return curves
}

// meanExploration is the mean over the evaluations, since the moments are not evenly spread.
func (c diversityCurve) meanExploration() float64 {
	n := len(c.evaluations)
	if n == 1 {
		return c.exploration[0]
	}
	return integrate.Trapezoidal(c.evaluations, c.exploration) / (c.evaluations[n-1] - c.evaluations[0])
}

func (a *analysis) explorationTables() []table {
	problems := a.problemsWhere((*problem).hasBehaviour)
	if len(problems) == 0 {
		return nil
	}
	t := a.newTable("exploration", "Exploration against exploitation", behaviour, "problem")
	t.Key = "A cell such as 30:70 gives the mean exploration and exploitation over a run, in percent. " + diversityKey
	for _, p := range problems {
		cells := p.explorationCells()
		t.Rows = append(t.Rows, append(plainCells(p.Name), cells...))
		if slices.Contains(cells, cell{Text: unknown}) {
			t.Footer = []string{unknown + ": the algorithm had no population for much of its run, or its behaviour was not recorded."}
		}
	}
	return []table{t}
}

// explorationCells returns one for each algorithm. It is unknown unless the curve covers most of the run.
func (p *problem) explorationCells() []cell {
	const mostOfTheRun = 0.75
	cells := slices.Repeat(plainCells(unknown), len(p.samples))
	for _, c := range p.diversityCurves() {
		covered := c.evaluations[len(c.evaluations)-1]
		spent := p.firstSearch(p.samples[c.algorithm].records[0])
		if covered >= mostOfTheRun*float64(spent) {
			exploration := math.Round(c.meanExploration())
			cells[c.algorithm].Text = fmt.Sprintf("%g:%g", exploration, 100-exploration)
		}
	}
	return cells
}

// diversity is the plotFunc of all the algorithms' diversity.
func (a *analysis) diversity(p *problem, name string) (*page.Figure, error) {
	const height = 185
	var curves []curve
	rows := [][]string{{"algo", "evals", "diversity", "exploration"}}
	for _, c := range p.diversityCurves() {
		curves = append(curves, c.curve)
		for k, evaluations := range c.evaluations {
			rows = append(rows, []string{
				escape.Cell(a.names[c.algorithm]), countCell(evaluations), celltext.Format(c.median[k]), celltext.Format(c.exploration[k]),
			})
		}
	}
	if len(curves) == 0 {
		return nil, nil
	}
	x, y := curveScales(curves, true)
	axes := plot.NewTitledPlot(p.Name, columnWide, height,
		plot.Axis{Label: "evaluations", Scale: x}, plot.Axis{Label: "diversity", Scale: y}, a.legend(curves)...)
	a.drawMedians(axes, curves)
	return newFigureWithData(name, "Diversity on "+p.Name, axes.Sheet, rows)
}

// exploration is the plotFunc of exploration against exploitation, with a panel for each algorithm.
func (a *analysis) exploration(p *problem, name string) (*page.Figure, error) {
	explores, exploits := plot.LineOf(0, "exploration"), plot.LineOf(1, "exploitation")
	curves := p.diversityCurves()
	var panels []*plot.Sheet
	for _, c := range curves[:min(len(curves), mostPanels)] {
		x := plot.Linear("evaluations", 0, c.evaluations[len(c.evaluations)-1])
		axes := plot.NewTitledPlot(a.titles[c.algorithm], panelWide, panelHigh, x, plot.Linear("percent", 0, 100))
		exploitation := slices.Repeat([]float64{100}, len(c.exploration))
		floats.Sub(exploitation, c.exploration)
		axes.Add(explores, c.evaluations, c.exploration)
		axes.Add(exploits, c.evaluations, exploitation)
		panels = append(panels, axes.Sheet)
	}
	return newPanelFigure(name, "Exploration and exploitation on "+p.Name, p.Name, panels, explores, exploits)
}
