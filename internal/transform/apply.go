package transform

import (
	"math"
	"slices"
)

// InputLimit keeps the squares of an absurd input finite.
const InputLimit = 1e100

// Limit keeps inputs within ±[InputLimit].
func Limit(inputs []float64) {
	for j, v := range inputs {
		inputs[j] = min(max(v, -InputLimit), InputLimit)
	}
}

// Width returns the number of inputs that the columns become, before any combination.
func Width(inputs []Feature) int {
	n := 0
	for j := range inputs {
		f := &inputs[j]
		if isNumber(f) {
			n++
		}
		for _, e := range expansions {
			if e.usedBy(f) {
				n += e.width(f)
			}
		}
	}
	return n
}

// Base returns what differencing subtracts from a column in a row: the target's last value.
// The argument from is the column's From. If that is 0, so is the result.
func Base(inputs []Feature, raw []float64, from int) float64 {
	if from == 0 {
		return 0
	}
	if math.IsNaN(raw[from-1]) {
		return inputs[from-1].Fill
	}
	return raw[from-1]
}

// Encode stores the encoding of one row in dst. For many rows, a [Pipeline] is faster.
func (e Encoding) Encode(dst, raw []float64) {
	var mappingRoom [8]*mapping // so that a call allocates nothing
	var expansionRoom [4]*expansion
	rest := dst
	for j := range e.Columns {
		f := &e.Columns[j]
		steps := columnSteps{appendMappings(mappingRoom[:0], f), appendExpansions(expansionRoom[:0], f)}
		rest = steps.encode(e.Columns, j, rest, raw)
	}
	e.derive(dst, len(dst)-len(rest))
}

// columnSteps are the steps that one column uses.
type columnSteps struct {
	mappings   []*mapping
	expansions []*expansion
}

func stepsOf(f *Feature) columnSteps {
	return columnSteps{appendMappings(nil, f), appendExpansions(nil, f)}
}

func appendMappings(list []*mapping, f *Feature) []*mapping {
	for _, m := range mappings {
		if isNumber(f) && m.usedBy(f) {
			list = append(list, m)
		}
	}
	return list
}

func appendExpansions(list []*expansion, f *Feature) []*expansion {
	for _, e := range expansions {
		if e.usedBy(f) {
			list = append(list, e)
		}
	}
	return list
}

// value returns the result of the mappings for column j of a row.
func (s *columnSteps) value(inputs []Feature, j int, raw []float64) float64 {
	f := &inputs[j]
	x, base := raw[j], Base(inputs, raw, f.From)
	for _, m := range s.mappings {
		x = m.apply(f, x, base)
	}
	return x
}

// invert undoes those mappings that can be undone.
func (s *columnSteps) invert(f *Feature, y float64) float64 {
	for _, m := range slices.Backward(s.mappings) {
		if m.invert != nil {
			y = m.invert(f, y)
		}
	}
	return y
}

// encode stores the inputs of column j at the start of dst, and returns the rest of dst.
func (s *columnSteps) encode(inputs []Feature, j int, dst, raw []float64) []float64 {
	f := &inputs[j]
	if isNumber(f) {
		dst[0] = s.value(inputs, j, raw)
		dst = dst[1:]
	}
	for _, e := range s.expansions {
		n := e.width(f)
		clear(dst[:n])
		e.expand(f, dst[:n], raw[j])
		dst = dst[n:]
	}
	return dst
}

// isAffine reports whether an ordinary value is merely shifted and scaled.
func (s *columnSteps) isAffine(f *Feature) bool {
	return len(s.expansions) == 0 && slices.Equal(s.mappings, []*mapping{&imputation, &scaling}) && f.Horizon == 0
}

// A Pipeline encodes rows with steps that it has looked up once. It is safe for concurrent use.
type Pipeline struct {
	inputs  []Feature
	derived Derived
	encoded int // the number of inputs before the derived ones
	steps   []columnSteps
	affine  []bool
	// offsets and scales are nil unless every column is affine, as those of most long tables are.
	offsets, scales []float64
}

// NewPipeline returns the pipeline of an encoding, which must not change afterwards.
func NewPipeline(e Encoding) *Pipeline {
	p := &Pipeline{inputs: e.Columns, derived: e.Derived, encoded: Width(e.Columns)}
	for j := range e.Columns {
		f := &e.Columns[j]
		steps := stepsOf(f)
		p.steps = append(p.steps, steps)
		p.affine = append(p.affine, steps.isAffine(f))
		p.offsets = append(p.offsets, f.Offset)
		p.scales = append(p.scales, f.Scale)
	}
	if slices.Contains(p.affine, false) {
		p.offsets, p.scales = nil, nil
	}
	return p
}

// Encode stores the encoding of one row in dst.
func (p *Pipeline) Encode(dst, raw []float64) {
	p.EncodeColumns(dst, raw)
	if len(dst) > p.encoded {
		p.derived.derive(dst, p.encoded)
	}
}

// EncodeColumns is Encode without the derived inputs.
// If it returns true, no value of raw is infinite and none of the results is past [InputLimit].
func (p *Pipeline) EncodeColumns(dst, raw []float64) (checked bool) {
	if p.offsets != nil && p.encodeAffine(dst, raw) {
		return true
	}
	for j := range p.inputs {
		if p.affine[j] {
			v := (raw[j] - p.inputs[j].Offset) / p.inputs[j].Scale
			if math.Abs(v) <= InputLimit {
				dst[0] = v
				dst = dst[1:]
				continue
			}
		}
		dst = p.steps[j].encode(p.inputs, j, dst, raw)
	}
	return false
}

// encodeAffine reports whether it could encode the row: not with a value that is missing or absurd.
func (p *Pipeline) encodeAffine(dst, raw []float64) bool {
	raw = raw[:len(p.offsets)]
	dst, scales := dst[:len(raw)], p.scales[:len(raw)]
	for j, x := range raw {
		v := (x - p.offsets[j]) / scales[j]
		if !(-InputLimit <= v && v <= InputLimit) {
			return false
		}
		dst[j] = v
	}
	return true
}
