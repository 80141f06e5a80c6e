// Package frames connects Wolfnet to gota's data frames.
package frames

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Dataset copies df, at full precision, and gives its columns the roles that o says.
// A column that gota took for text because of a "?" among its numbers is numeric again.
func Dataset(df dataframe.DataFrame, o datasets.Options) (*datasets.Dataset, error) {
	t, err := table(df, o, func(i int, name string) bool {
		named := slices.Concat(o.Categorical, o.Drop)
		return !slices.Contains(named, name) && !slices.Contains(named, strconv.Itoa(i+1))
	})
	if err != nil {
		return nil, err
	}
	return datasets.New(t, o)
}

// table converts df. In the columns that strict selects, a stray word among numbers is an error.
func table(df dataframe.DataFrame, o datasets.Options, strict func(i int, name string) bool) (*datasets.Table, error) {
	if df.Err != nil {
		return nil, fmt.Errorf("frame: %w", df.Err)
	}
	t := &datasets.Table{Name: "frame"}
	for i, name := range df.Names() {
		s := df.Col(name)
		column := datasets.Column{Name: name, Values: s.Float()}
		if s.Type() != series.Float && s.Type() != series.Int {
			var err error
			if column, err = textColumn(s, o.Missing); err != nil && strict(i, name) {
				return nil, err
			}
		}
		for row, v := range column.Values {
			if len(o.Missing) > 0 && column.Categories == nil && slices.Contains(o.Missing, strconv.FormatFloat(v, 'f', -1, 64)) {
				column.Values[row] = math.NaN()
			}
		}
		t.Columns = append(t.Columns, column)
	}
	return t, nil
}

// textColumn returns numbers if every cell that is not missing is one, and categories
// otherwise. It also returns an error if nine in ten are numbers, but not all.
func textColumn(s series.Series, missing []string) (datasets.Column, error) {
	cells := s.Records()
	for i, cell := range cells {
		if slices.Contains(missing, cell) {
			cells[i] = ""
		}
	}
	text := datasets.TextColumn(s.Name, cells)
	numbers, present, strays := slices.Clone(text.Values), 0, []int(nil)
	for i, code := range text.Values {
		if math.IsNaN(code) {
			continue
		}
		var err error
		if numbers[i], err = strconv.ParseFloat(strings.TrimSpace(cells[i]), 64); err != nil {
			strays = append(strays, i)
		}
		present++
	}
	switch {
	case len(strays) == 0:
		return datasets.Column{Name: s.Name, Values: numbers}, nil
	case 10*len(strays) <= present:
		return text, fmt.Errorf("frame: row %d, column %q: %q is not a number; list it in Options.Missing, or the column in Options.Categorical",
			strays[0]+1, s.Name, cells[strays[0]])
	}
	return text, nil
}

// Predict returns a row for each row of df, whose columns are matched by name: the
// targets' values, or the predicted class and a column score_LABEL for each class.
func Predict(m *trainers.Model, df dataframe.DataFrame) (dataframe.DataFrame, error) {
	enc := m.Encoder()
	t, err := table(df, datasets.Options{}, func(_ int, name string) bool {
		return slices.ContainsFunc(enc.Inputs, func(f datasets.Feature) bool { return f.Name == name && len(f.Categories) == 0 })
	})
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	d, err := enc.Match(t)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	p, err := m.Predict(d)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	var columns []series.Series
	if len(enc.Classes) > 0 {
		columns = append(columns, series.New(p.Labels, series.String, enc.Targets[0].Name))
	}
	for k := range m.Outputs() {
		name := enc.Targets[min(k, len(enc.Targets)-1)].Name
		if len(enc.Classes) > 0 {
			name = "score_" + enc.Classes[k]
		}
		columns = append(columns, series.New(mat.Col(nil, k, p.Values), series.Float, name))
	}
	out := dataframe.New(columns...)
	return out, out.Err
}

// Results returns a row for each run of a campaign, with the columns problem, algo, run,
// seed (as text, since it may not fit an int), evals, seconds, best, score, feasible and
// failure, and then train_METRIC and test_METRIC for the scores of models.
func Results(r *eval.Results) dataframe.DataFrame {
	columns := []series.Series{
		column(r, "problem", series.String, func(r eval.Record) string { return r.Problem }),
		column(r, "algo", series.String, func(r eval.Record) string { return r.Algorithm }),
		column(r, "run", series.Int, func(r eval.Record) int { return r.Run }),
		column(r, "seed", series.String, func(r eval.Record) string { return strconv.FormatUint(r.Seed, 10) }),
		column(r, "evals", series.Int, func(r eval.Record) int { return r.Evaluations }),
		column(r, "seconds", series.Float, func(r eval.Record) float64 { return r.Seconds }),
		column(r, "best", series.Float, func(r eval.Record) float64 { return r.Best }),
		column(r, "score", series.Float, func(r eval.Record) float64 { return r.Score }),
		column(r, "feasible", series.Bool, func(r eval.Record) bool { return r.Feasible }),
		column(r, "failure", series.String, func(r eval.Record) string { return r.Failure }),
	}
	for side, prefix := range []string{"train_", "test_"} {
		for m := eval.Accuracy; m <= eval.R2; m++ {
			found := false
			s := column(r, prefix+m.String(), series.Float, func(r eval.Record) float64 {
				v, ok := [2]eval.Scores{r.Train, r.Test}[side][m]
				if found = found || ok; !ok {
					return math.NaN()
				}
				return v
			})
			if found {
				columns = append(columns, s)
			}
		}
	}
	return dataframe.New(columns...)
}

func column[T string | int | float64 | bool](r *eval.Results, name string, kind series.Type, cell func(eval.Record) T) series.Series {
	cells := make([]T, len(r.Records))
	for i, record := range r.Records {
		cells[i] = cell(record)
	}
	return series.New(cells, kind, name)
}
