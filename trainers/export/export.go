// Package export writes a model as an equation, a workbook or C source, each with all its preprocessing.
// Package onnx writes it for ONNX runtimes.
package export

import (
	"fmt"
	"strconv"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// tooLarge refuses a model that has n of something, where a format has room for limit.
func tooLarge(m *trainers.Model, format string, n, limit int, things string) error {
	return fmt.Errorf("%v is too large for %s: it needs %d %s, and the limit is %d; ONNX has no such limit",
		m.Network(), format, n, things, limit)
}

// countValues returns the number of values that the steps of m compute.
func countValues(m *formula.Model) (n int) {
	for _, b := range m.Steps {
		n += len(b.Values)
	}
	return n
}

// valueName names value i of a block for a reader, who counts from 1.
func valueName(b *formula.Block, i int) string {
	if len(b.Values) == 1 {
		return b.Name
	}
	return b.Name + strconv.Itoa(i+1)
}

// outputNames returns the classes, or the targets.
func outputNames(enc *datasets.Encoder) []string {
	if enc.Task == datasets.Classify {
		return enc.Classes
	}
	var names []string
	for _, f := range enc.Targets {
		names = append(names, f.Name)
	}
	return names
}

// aboutScore says what the output for class k is.
func aboutScore(costs []float64, k int) string {
	if costs == nil {
		return "the score of this class"
	}
	return fmt.Sprintf("the score of this class; missing it costs %.10g", costs[k])
}

// isTimeOfDay reports whether a column held times without dates, which count as on the first day of 1970.
func isTimeOfDay(f datasets.Feature) bool {
	return f.Date && min(f.Low, f.Fill) >= 0 && max(f.High, f.Fill) <= 1
}

func spellTimeOfDay(days float64) string {
	if days == 1 {
		return "24:00:00"
	}
	return unixday.Time(days).Format("15:04:05.999")
}

// aboutNumber says what a column of numbers or of dates held in training, and what stands in for a missing value.
func aboutNumber(f datasets.Feature, n celltext.Notation) string {
	spell := func(v float64) string { return strconv.FormatFloat(v, 'g', 10, 64) }
	about := "a number" + aboutUnit(n)
	switch {
	case isTimeOfDay(f):
		spell, about = spellTimeOfDay, "a time of day"
	case f.Date:
		spell, about = unixday.Format, "a date"
	}
	if f.Lag > 0 {
		about = "an earlier value of the series"
	}
	if f.Low < f.High {
		about += fmt.Sprintf(", from %s to %s in training", spell(f.Low), spell(f.High))
	}
	about += "; if it is missing"
	if f.Horizon > 0 {
		about += fmt.Sprintf(" or more than %.6g from the median", f.Horizon)
	}
	switch {
	case f.From > 0:
		return about + ", its difference from the last value counts as " + spell(f.Fill)
	case len(f.Cycles) > 0:
		return about + ", it counts as " + spell(f.Fill) + " and its sines and cosines as 0"
	}
	return about + ", it counts as " + spell(f.Fill)
}

// aboutUnit says how the cells of a column became numbers, where that is not plain.
func aboutUnit(n celltext.Notation) string {
	switch {
	case n.IsDuration():
		return " in seconds"
	case n.Unit == celltext.Percent:
		return " with 1% as 0.01"
	}
	return ""
}

// aboutRaw is aboutNumber for a format that takes dates as days, with its own words for a column of categories.
func aboutRaw(f datasets.Feature, n celltext.Notation, category string) string {
	switch {
	case len(f.Categories) > 0:
		return category
	case isTimeOfDay(f):
		return "as a fraction of a day, " + aboutNumber(f, n)
	case f.Date:
		return "in days since 1970-01-01 00:00 UTC, " + aboutNumber(f, n)
	}
	return aboutNumber(f, n)
}
