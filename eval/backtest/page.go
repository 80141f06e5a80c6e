package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
	"github.com/wolfnet-go/wolfnet/internal/plot"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/trainers/forecast"
)

// level is that of the intervals in the figures.
const level = 0.8

// WriteHTML writes one page that needs no other file. Of many series it draws the best, the median and the worst in the test.
func (r *Report) WriteHTML(w io.Writer) error {
	p, err := r.page()
	if err != nil {
		return err
	}
	return p.Write(w)
}

// SaveHTML writes that page as report.html in the folder dir, which it makes if need be, and each figure to the folder plots in it.
func (r *Report) SaveHTML(dir string) error {
	p, err := r.page()
	if err != nil {
		return err
	}
	return p.Save(dir)
}

func (r *Report) page() (page.Page, error) {
	if err := r.check(); err != nil {
		return page.Page{}, err
	}
	result, err := r.Model.Forecast(forecast.Query{Data: r.Data, Steps: r.Model.Design().Ahead, Level: level})
	if err != nil {
		return page.Page{}, err
	}
	p := page.Page{Title: "Forecasts of " + plural.And(r.Data.Targets), Subtitle: r.Data.Name, Verdict: r.verdict()}
	if len(r.Warnings) > 0 {
		p.Sections = append(p.Sections, page.Section{ID: "warnings", Title: "Warnings", Paragraphs: r.Warnings})
	}
	forecasts, forecastErr := r.forecastSection(result)
	p.Sections = append(p.Sections, forecasts)
	var testErr error
	if r.isTested() {
		var test page.Section
		test, testErr = r.testSection()
		p.Sections = append(p.Sections, test)
	}
	facts := page.Table{Rows: append([][]string{{"Subject", "What was done"}}, r.facts()...), Words: []int{0, 1}}
	p.Sections = append(p.Sections, page.Section{ID: "methods", Title: "Methods", Tables: []page.Table{facts}, Code: r.Command})
	return p, errors.Join(forecastErr, testErr)
}

func (r *Report) verdict() []string {
	if !r.isTested() {
		return []string{"No series is long enough to test a forecast on."}
	}
	rivals := r.rivals()
	mase := func(i int) string { return formatScore(rivals[i].Overall.MASE, 3) }
	return []string{
		fmt.Sprintf("Up to %s ahead, the model has a MASE of %s, against %s for the %s forecast and %s for Theta.",
			plural.Count(len(r.Backtest.Model.BySteps), "step"), mase(0), mase(1), rivals[1].name, mase(2)),
		"Lower is better. The test has " + r.testWords() + ".",
	}
}

// A tested series is its forecast, with those of the backtest.
type tested struct {
	forecast.Forecast
	tests []forecast.Forecast
	mase  float64 // their mean, or NaN
}

// ranked returns the series from the best to the worst, without those that have no score unless none has.
func (r *Report) ranked(result *forecast.Result) (all []tested) {
	tests := map[[2]string][]forecast.Forecast{}
	for _, f := range r.Backtest.Forecasts {
		if key := [2]string{f.Series, f.Target}; !math.IsNaN(f.MASE) {
			tests[key] = append(tests[key], f)
		}
	}
	for _, f := range result.Forecasts {
		s := tested{Forecast: f, tests: tests[[2]string{f.Series, f.Target}]}
		for _, test := range s.tests {
			s.mase += test.MASE / float64(len(s.tests))
		}
		if len(s.tests) > 0 {
			all = append(all, s)
		}
	}
	if len(all) == 0 {
		return []tested{{Forecast: result.Forecasts[0], mase: math.NaN()}}
	}
	slices.SortStableFunc(all, func(a, b tested) int { return cmp.Compare(a.mase, b.mase) })
	return all
}

func (r *Report) forecastSection(result *forecast.Result) (page.Section, error) {
	section := page.Section{ID: "forecasts", Title: "Forecasts"}
	for _, w := range result.Warnings {
		section.Notes = append(section.Notes, "Note: "+w.String()+".")
	}
	all := r.ranked(result)
	var errs []error
	add := func(name, title string, s tested) {
		caption := title + r.nameOf(s.Forecast)
		if len(s.tests) > 0 {
			caption += fmt.Sprintf(", with a MASE of %s in the test. The dashed line is one of its forecasts there", formatScore(s.mase, 3))
		}
		figure, err := page.NewWideFigure(name, "History, forecast and interval", caption+".", func(width vg.Length) *plot.Sheet {
			return r.drawForecast(s, width)
		})
		section.Figures, errs = append(section.Figures, figure), append(errs, err)
	}
	if len(all) == 1 {
		add("forecast", "The series", all[0])
		return section, errs[0]
	}
	add("forecast-best", "The best series", all[0])
	if len(all) > 2 {
		add("forecast-median", "The median series", all[len(all)/2])
	}
	add("forecast-worst", "The worst series", all[len(all)-1])
	return section, errors.Join(errs...)
}

// nameOf returns what tells a series from the others, after a comma.
func (r *Report) nameOf(f forecast.Forecast) (name string) {
	if len(r.Data.Groups) > 0 {
		name += ", " + f.Series
	}
	if len(r.Data.Targets) > 1 {
		name += ", " + f.Target
	}
	return name
}

func (r *Report) testSection() (page.Section, error) {
	const mostSteps = 60
	section := page.Section{
		ID: "test", Title: "Test",
		Tables: []page.Table{{Rows: r.scoreRows(mostSteps), Words: []int{0}, Totals: 1}},
		Notes: []string{"MASE is the absolute error over the mean one of the seasonal naive forecast within the past. " +
			"sMAPE is 200·|error| / (|actual| + |forecast|)."},
	}
	if len(r.Backtest.Model.BySteps) < 2 || math.IsNaN(r.Backtest.Model.Overall.MASE) {
		return section, nil
	}
	figure, err := page.NewWideFigure("error-by-step", "Error by step", "The MASE at each step ahead.", r.drawErrors)
	section.Figures = []page.Figure{figure}
	return section, err
}
