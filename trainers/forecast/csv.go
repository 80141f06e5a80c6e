package forecast

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/escape"
)

// WriteCSV writes a row for each step of each series: its targets, any bounds, the columns of the time, and the name of the series.
// The bounds are lower and upper, or NAME_lower and NAME_upper with several targets.
func (r *Result) WriteCSV(w io.Writer) error {
	if r == nil || r.panel == nil || len(r.Forecasts) == 0 {
		return errors.New("there is no forecast to write")
	}
	p := r.panel
	header := slices.Clone(p.Targets)
	if r.Forecasts[0].Lower != nil {
		for _, target := range p.Targets {
			header = append(header, ownNames(p, target, len(p.Targets) > 1, "lower", "upper")...)
		}
	}
	out := newRowWriter(w, p, header)
	for targets := range slices.Chunk(r.Forecasts, len(p.Targets)) {
		for h := range targets[0].Values {
			var values, bounds []string
			for _, f := range targets {
				values = append(values, celltext.Format(f.Values[h]))
				if f.Lower != nil {
					bounds = append(bounds, celltext.Format(f.Lower[h]), celltext.Format(f.Upper[h]))
				}
			}
			out.write(append(values, bounds...), targets[0], h)
		}
	}
	return out.flush()
}

// WriteCSV writes a row for each step of each forecast: the name of the target, the step counted from 1,
// the actual value, the forecast, the columns of the time, and the name of the series.
func (b *Backtest) WriteCSV(w io.Writer) error {
	if b == nil || b.panel == nil {
		return errors.New("there is no backtest to write")
	}
	out := newRowWriter(w, b.panel, ownNames(b.panel, "test", false, "target", "step", "actual", "forecast"))
	for _, f := range b.Forecasts {
		for h, v := range f.Values {
			out.write([]string{escape.Cell(f.Target), strconv.Itoa(h + 1), celltext.Format(f.Actual[h]), celltext.Format(v)}, f, h)
		}
	}
	return out.flush()
}

// ownNames returns some names for new columns. They get a prefix if that is wanted, or if the table has one of them.
func ownNames(p *datasets.Panel, prefix string, isWanted bool, names ...string) []string {
	taken := slices.Concat(p.Targets, p.Clock.Columns(), p.Groups)
	if isWanted || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(taken, name) }) {
		for i := range names {
			names[i] = prefix + "_" + names[i]
		}
	}
	return names
}

// A rowWriter ends each row with its time and its series. It keeps any error for flush.
type rowWriter struct{ csv *csv.Writer }

func newRowWriter(w io.Writer, p *datasets.Panel, header []string) rowWriter {
	out := rowWriter{csv.NewWriter(w)}
	header = slices.Concat(header, p.Clock.Columns(), p.Groups)
	for j, name := range header {
		header[j] = escape.Cell(name)
	}
	_ = out.csv.Write(header)
	return out
}

func (out rowWriter) write(cells []string, f Forecast, step int) {
	cells = append(cells, f.timeCells(step)...)
	for _, key := range f.record.Keys {
		cells = append(cells, escape.Cell(key))
	}
	_ = out.csv.Write(cells)
}

func (out rowWriter) flush() error {
	out.csv.Flush()
	return out.csv.Error()
}
