package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// The keys to reading each kind of plot.
const (
	convergenceKey = "Each line is the median of %s so far, and its band spans the quartiles. " +
		"The folder plots has every figure as SVG and PDF, and these curves as CSV."
	objectivesKey = "Entrants that minimise different objectives, such as with another penalty, have axes of their own: " +
		"their values do not compare."
	boxKey = "The best median is at the top. " +
		"A box spans the quartiles, its bar is the median, and its whiskers reach the best and the worst run."
)

// A figure is a plot, with its place in the report.
type figure struct {
	page.Figure
	topic topic
	// caption is empty unless it is a figure for the manuscript. There a wide one takes both columns.
	caption string
	wide    bool
}

// A plotFunc makes one kind of figure for a problem, with files of the given name. It returns nil if there is nothing to show.
type plotFunc func(p *problem, name string) (*page.Figure, error)

// figures draws every plot that has something to show.
func (a *analysis) figures() ([]figure, error) {
	var all []figure
	for _, draw := range []func() ([]figure, error){a.convergenceOverview, a.rankFigures, a.ecdfs, a.sweepFigures} {
		figures, err := draw()
		if err != nil {
			return nil, err
		}
		all = append(all, figures...)
	}
	for _, kind := range []struct {
		prefix string
		topic  topic
		draw   plotFunc
		// key is empty, or makes that of the first problem a figure for the manuscript.
		key string
	}{
		{"fronts", paretoFronts, a.fronts, "Each algorithm's median run, with the true front in grey."},
		{"convergence", convergence, a.convergence, ""},
		{"box", finalScores, a.boxes, ""},
		{"diversity", behaviour, a.diversity, diversityKey},
		{"exploration", behaviour, a.exploration, diversityKey},
		{"search-history", behaviour, a.searchHistory, historyKey},
	} {
		figures, err := a.drawEach(kind.prefix, kind.draw)
		if err != nil {
			return nil, err
		}
		for i, drawn := range figures {
			f := figure{Figure: drawn, topic: kind.topic, wide: !drawn.Compact}
			if i == 0 && kind.key != "" {
				f.caption = f.Label + ". " + kind.key
			}
			all = append(all, f)
		}
	}
	return all, nil
}

func (a *analysis) rankFigures() ([]figure, error) {
	if len(a.standings) < 2 {
		return nil, nil
	}
	f, err := newFigure("critical-difference", "Critical-difference diagram", a.criticalDifference())
	if err != nil {
		return nil, err
	}
	f.Compact = false
	return []figure{{Figure: *f, topic: meanRanks, caption: a.ranksKey(), wide: true}}, nil
}

func (a *analysis) ranksKey() string {
	key := "Mean ranks over the problems; 1 is best. " +
		"A bar joins algorithms that the signed-rank tests of all pairs, with Holm's correction, cannot tell apart."
	if a.againstFocus != nil {
		key += " The tests against " + a.titles[a.focus] + " alone need less correction, and may show more."
	}
	return key
}

// figureKeys returns what the page says of the figures of each topic.
func (a *analysis) figureKeys() map[topic][]string {
	keys := map[topic][]string{
		meanRanks:    {a.ranksKey()},
		paretoFronts: {a.frontsKey()},
		convergence:  {fmt.Sprintf(convergenceKey, a.followed())},
		finalScores:  {boxKey},
		anytime:      {ecdfKey},
		behaviour:    {diversityKey, historyKey},
	}
	if slices.ContainsFunc(a.problems, func(p *problem) bool { return !p.Function && len(p.panels()) > 1 }) {
		keys[convergence] = append(keys[convergence], objectivesKey)
	}
	if len(a.scored) > mostPanels {
		keys[behaviour] = append(keys[behaviour], fmt.Sprintf("Only the first %d algorithms have panels of their own.", mostPanels))
	}
	return keys
}

// followed says what the convergence curves show.
func (a *analysis) followed() string {
	var kinds grouping[*problem]
	for _, p := range a.problems {
		kind := "the runs' best values"
		if p.hasFront() {
			kind = "the " + p.Metric + " of the runs' fronts"
		}
		kinds.add(kind, p)
	}
	return strings.Join(kinds.keys, ", or of ")
}

// drawEach draws the problems side by side, since there may be a hundred.
func (a *analysis) drawEach(prefix string, draw plotFunc) ([]page.Figure, error) {
	drawn := make([]*page.Figure, len(a.problems))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, p := range a.problems {
		// The number keeps apart names that have the same slug.
		name := fmt.Sprintf("%s-%02d-%s", prefix, i+1, cmp.Or(plot.Slug(p.Name), "problem"))
		group.Go(func() (err error) {
			drawn[i], err = draw(p, name)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var figures []page.Figure
	for _, f := range drawn {
		if f != nil {
			figures = append(figures, *f)
		}
	}
	return figures, nil
}

// newFigure is [page.NewFigureWithPDF] with the results of a plotFunc.
func newFigure(name, label string, s *plot.Sheet) (*page.Figure, error) {
	f, err := page.NewFigureWithPDF(name, label, s)
	return &f, err
}

// newFigureWithData is newFigure with a CSV file of the rows as well.
func newFigureWithData(name, label string, s *plot.Sheet, rows [][]string) (*page.Figure, error) {
	f, err := newFigure(name, label, s)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	err = csv.NewWriter(&data).WriteAll(rows)
	f.Files = append(f.Files, page.File{Extension: "csv", MediaType: "text/csv", Data: data.Bytes()})
	return f, err
}

// mostPanels limits the size of a figure with a panel for each algorithm, since each may have hundreds of dots.
const mostPanels = 12

// The size of such a panel.
const panelWide, panelHigh vg.Length = 190, 120

// newPanelFigure returns a wide figure of the panels below a title, or nil if there are none.
func newPanelFigure(name, label, title string, panels []*plot.Sheet, legend ...plot.Series) (*page.Figure, error) {
	const mostColumns = 4
	if len(panels) == 0 {
		return nil, nil
	}
	rows := numeric.DivideUp(len(panels), mostColumns)
	f, err := newFigure(name, label, plot.Titled(title, plot.Grid(panels, numeric.DivideUp(len(panels), rows), legend...)))
	if err != nil {
		return nil, err
	}
	f.Compact = len(panels) <= 2
	return f, nil
}
