package shift

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// leastPSI is where a shift starts to matter, by the rule of thumb of credit scoring.
	leastPSI = 0.1
	// falseAlarms is the chance that any column of a table is flagged, if none has shifted.
	falseAlarms = 0.01
)

// A Result compares new values with a [Histogram].
type Result struct {
	PSI float64
	// P is the chance of so large a difference between two samples of one distribution.
	P float64
	// Change says in words how the values have moved.
	Change string
}

// Shifted reports whether the shift is large enough to matter, and beyond chance for one of so many columns.
func (r Result) Shifted(columns int) bool {
	return r.PSI >= leastPSI && r.P < falseAlarms/float64(columns)
}

// CompareNumbers compares new values with a histogram from [OfNumbers].
func (h Histogram) CompareNumbers(values []float64) Result {
	t := h.tabulate(values, h.numberBin)
	return t.result("missing", func() string { return h.describeNumbers(t, values) })
}

// CompareCategories compares indices into labels with a histogram from [OfCategories]. NaN is missing or not among them,
// and unknown is what to call that.
func (h Histogram) CompareCategories(values []float64, labels []string, unknown string) Result {
	t := h.tabulate(values, func(v float64) int { return h.categoryBin(int(v)) })
	t.allowForUnseen(float64(h.Unseen))
	return t.result(unknown, func() string { return h.describeCategories(t, values, labels) })
}

// A table holds the counts of two samples in the same bins. The last bin is that of the missing values.
type table struct {
	before, after []float64
	// effects holds the design effect of each sample.
	effects [2]float64
}

func (h Histogram) tabulate(values []float64, binOf func(float64) int) table {
	missing := len(h.Counts)
	t := table{before: make([]float64, missing+1), after: make([]float64, missing+1)}
	grouping := max(h.Grouping, 1)
	t.effects = [2]float64{grouping * max(h.Weighting, 1), grouping * max(h.Reweighting, 1)}
	for bin, count := range h.Counts {
		t.before[bin] = float64(count)
	}
	t.before[missing] = float64(h.Missing)
	for _, v := range values {
		if math.IsNaN(v) {
			t.after[missing]++
		} else {
			t.after[binOf(v)]++
		}
	}
	return t
}

func (t table) missingBin() int { return len(t.before) - 1 }

// present returns the table without the missing values.
func (t table) present() table {
	return table{t.before[:t.missingBin()], t.after[:t.missingBin()], t.effects}
}

// allowForUnseen counts as many training rows as missing as it takes to match the new rows, up to a limit.
// Fewer unseen categories than expected are no shift: the new rows may be, in part, those of training.
func (t table) allowForUnseen(limit float64) {
	missing := t.missingBin()
	n, _ := t.totals()
	_, share := t.shares(missing)
	present := n - t.before[missing]
	moved := min(share*n-t.before[missing], limit, present)
	if moved > 0 {
		floats.Scale(1-moved/present, t.before[:missing])
		t.before[missing] += moved
	}
}

func (t table) totals() (before, after float64) { return floats.Sum(t.before), floats.Sum(t.after) }

// shares returns those of a bin in both samples.
func (t table) shares(bin int) (before, after float64) {
	n, m := t.totals()
	return t.before[bin] / n, t.after[bin] / m
}

// measure returns a result without words.
func (t table) measure() Result {
	if n, m := t.totals(); n == 0 || m == 0 {
		return Result{P: 1}
	}
	r := Result{P: t.gTest()}
	for bin := range t.before {
		r.PSI += t.psiTerm(bin)
	}
	return r
}

// psiTerm returns (q − p) ln(q/p) for the shares of a bin. An empty bin counts as half a row, or as the other share if that is less.
func (t table) psiTerm(bin int) float64 {
	n, m := t.totals()
	p, q := t.shares(bin)
	switch {
	case p == q:
		return 0
	case p == 0:
		p = min(0.5/n, q)
	case q == 0:
		q = min(0.5/m, p)
	}
	return (q - p) * math.Log(q/p)
}

// gTest returns the p-value of the likelihood-ratio test that both samples have one distribution.
func (t table) gTest() float64 {
	n, m := t.totals()
	g, bins := 0.0, 0.0
	for bin := range t.before {
		pooled := (t.before[bin] + t.after[bin]) / (n + m)
		if pooled == 0 {
			continue
		}
		// Williams's correction for small counts, bin by bin. Its expansion fails below one expected row.
		correction := 1 + (1/max(pooled*n, 1)+1/max(pooled*m, 1))/6
		g += (deviance(t.before[bin], pooled*n) + deviance(t.after[bin], pooled*m)) / correction
		bins++
	}
	if bins < 2 || g <= 0 {
		return 1
	}
	designEffect := (t.effects[0]*m + t.effects[1]*n) / (n + m) // as in the first-order correction of Rao and Scott
	return distuv.ChiSquared{K: bins - 1}.Survival(g / designEffect)
}

func deviance(observed, expected float64) float64 {
	if observed == 0 {
		return 0
	}
	return 2 * observed * math.Log(observed/expected)
}
