package shift

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// result measures t, and words what accounts for the difference: the missing values, the others, or both.
func (t table) result(missingName string, describePresent func() string) Result {
	r := t.measure()
	if r.PSI == 0 {
		return r
	}
	present := t.present().measure()
	missingMoved := t.psiTerm(t.missingBin()) >= min(r.PSI, leastPSI)/4 || present.PSI == 0
	var parts []string
	if !missingMoved || present.Shifted(1) {
		parts = append(parts, describePresent())
	}
	if missingMoved {
		parts = append(parts, t.describeBin(t.missingBin(), missingName))
	}
	r.Change = strings.Join(parts, ", ")
	return r
}

func (t table) describeBin(bin int, name string) string {
	before, after := t.shares(bin)
	return fmt.Sprintf("%s from %s to %s of rows", name, percent(before), percent(after))
}

// describeNumbers gives the quartiles that have moved. They say little of ties, or of a change in one bin, so those get its share.
func (h Histogram) describeNumbers(t table, values []float64) string {
	was, is := h.Quartiles, quartiles(numeric.SortedPresent(values))
	bin := h.mostChangedBin(t.present())
	var parts []string
	before, after := was[2]-was[0], is[2]-is[0]
	negligible := min(before, after) / 10
	if math.Abs(is[1]-was[1]) > negligible {
		parts = append(parts, "median "+fromTo(was[1], is[1]))
	}
	if math.Abs(after-before) > negligible && !h.isPoint(bin) {
		parts = append(parts, "interquartile range "+fromTo(before, after))
	}
	dominates := t.present().psiTerm(bin) > 2*t.present().measure().PSI/3
	if len(parts) == 0 || h.isPoint(bin) || dominates {
		parts = append(parts, t.describeBin(bin, h.binName(bin)))
	}
	return strings.Join(parts, ", ")
}

// mostChangedBin favours a single number, which is easier to read than a range.
func (h Histogram) mostChangedBin(t table) int {
	best, largest := 0, 0.0
	for bin := range t.before {
		before, after := t.shares(bin)
		change := math.Abs(after - before)
		if h.isPoint(bin) {
			change *= 2
		}
		if change > largest {
			best, largest = bin, change
		}
	}
	return best
}

func (h Histogram) binName(bin int) string {
	switch {
	case len(h.Cuts) == 0:
		return "values"
	case h.isPoint(bin):
		return fmt.Sprintf("the value %g", h.Cuts[bin])
	case bin == len(h.Cuts):
		return fmt.Sprintf("values above %g", h.Cuts[bin-1])
	}
	upper := fmt.Sprintf("up to %g", h.Cuts[bin])
	if h.isPoint(bin + 1) {
		upper = fmt.Sprintf("below %g", h.Cuts[bin])
	}
	if bin == 0 {
		return "values " + upper
	}
	return fmt.Sprintf("values above %g and %s", h.Cuts[bin-1], upper)
}

// describeCategories names the one that grew most. If it shares a bin, only a bound on its earlier share is known.
func (h Histogram) describeCategories(t table, values []float64, labels []string) string {
	counts := make([]float64, len(labels))
	for _, v := range values {
		if !math.IsNaN(v) {
			counts[int(v)]++
		}
	}
	n, m := t.present().totals()
	best, largest := -1, 0.0
	for category, count := range counts {
		if growth := count/m - t.before[h.categoryBin(category)]/n; growth > largest {
			best, largest = category, growth
		}
	}
	if best < 0 {
		return "another mix of categories"
	}
	bin := h.categoryBin(best)
	if sharesBin := bin+len(h.Counts) < len(labels); !sharesBin {
		return t.describeBin(bin, fmt.Sprintf("%.60q", labels[best]))
	}
	before, _ := t.shares(bin)
	return fmt.Sprintf("%.60q from at most %s to %s of rows", labels[best], percent(before), percent(counts[best]/float64(len(values))))
}

func percent(share float64) string {
	return strings.TrimSuffix(strconv.FormatFloat(100*share, 'f', 1, 64), ".0") + "%"
}

// fromTo writes two different numbers with four digits, or with as many as show their difference.
func fromTo(a, b float64) string {
	const fewestDigits, mostDigits = 4, 17
	digits := fewestDigits
	tolerance := math.Abs(a-b) / 20
	for digits < mostDigits && max(math.Abs(numeric.Significant(a, digits)-a), math.Abs(numeric.Significant(b, digits)-b)) > tolerance {
		digits++
	}
	return fmt.Sprintf("from %g to %g", numeric.Significant(a, digits), numeric.Significant(b, digits))
}
