package kernel

import (
	"math"
	"unsafe"
)

// A Line64 holds one float64 for each row of a tile.
type Line64 [Rows]float64

const line64Bytes = uint64(unsafe.Sizeof(Line64{}))

// A Ramp is a condition of a rule. Its shortfall is max(0, (Full − x)·Slope), for the input x.
type Ramp struct {
	Input       int
	Full, Slope float64
}

// A RuleCode is a list of fuzzy rules, laid out to be applied. A rule's strength is max(0, 1 − Σ shortfalls).
// Sums of rules have the same bits on every path, and for a row alone or in a tile.
type RuleCode struct {
	// words has, for each rule: its number of conditions; the input's offset in bytes, Full and Slope of each; and its weights.
	words                  []uint64
	rules, inputs, outputs int
}

// Add appends a rule. All must have equally many weights, one for each sum.
func (c *RuleCode) Add(conditions []Ramp, weights []float64) {
	if c.rules > 0 && len(weights) != c.outputs {
		panic("kernel: rules with different numbers of weights")
	}
	c.rules++
	c.outputs = len(weights)
	c.words = append(c.words, uint64(len(conditions)))
	for _, ramp := range conditions {
		if ramp.Input < 0 {
			panic("kernel: a condition on a negative input")
		}
		c.inputs = max(c.inputs, ramp.Input+1)
		c.words = append(c.words, uint64(ramp.Input)*line64Bytes, math.Float64bits(ramp.Full), math.Float64bits(ramp.Slope))
	}
	for _, w := range weights {
		c.words = append(c.words, math.Float64bits(w))
	}
}

// AddTile adds each rule's weights times its strength to sums, for the finite inputs x.
func (c *RuleCode) AddTile(sums, x []Line64) {
	active.sumRules(sums[:c.outputs], x[:c.inputs], c.words, c.rules)
}

// AddRow is AddTile for one row.
func (c *RuleCode) AddRow(sums, x []float64) {
	sums = sums[:c.outputs]
	for code := c.words; len(code) > 0; code = code[len(sums):] {
		conditions := code[0]
		code = code[1:]
		strength := 1.0
		for range conditions {
			strength -= shortfall(code, x[code[0]/line64Bytes])
			code = code[3:]
		}
		strength = positivePart(strength)
		for k := range sums {
			sums[k] += float64(strength * math.Float64frombits(code[k])) // the conversion forbids a fused multiply-add
		}
	}
}

// shortfall returns that of the condition at the start of code.
func shortfall(code []uint64, x float64) float64 {
	return positivePart((math.Float64frombits(code[1]) - x) * math.Float64frombits(code[2]))
}

// positivePart is max(0, x) without a branch or the care for NaN.
func positivePart(x float64) float64 {
	bits := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(bits &^ (bits >> 63)))
}

func sumRulesGo(sums, x []Line64, code []uint64, rules int) {
	var strengths Line64
	for range rules {
		for r := range strengths {
			strengths[r] = 1
		}
		conditions := code[0]
		code = code[1:]
		for range conditions {
			for r, v := range &x[code[0]/line64Bytes] {
				strengths[r] -= shortfall(code, v)
			}
			code = code[3:]
		}
		for k := range sums {
			weight := math.Float64frombits(code[k])
			for r, h := range &strengths {
				sums[k][r] += float64(positivePart(h) * weight)
			}
		}
		code = code[len(sums):]
	}
}
