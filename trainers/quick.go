package trainers

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// A quickEncoder is a shortcut through an Encoder whose inputs are all merely scaled, as those of most long tables are.
// The zero value has no shortcut.
type quickEncoder struct{ offset, scale []float64 }

func newQuickEncoder(enc *datasets.Encoder) quickEncoder {
	var q quickEncoder
	for _, f := range enc.Inputs {
		if len(f.Categories)+len(f.Cycles)+f.From > 0 || max(f.Limit, f.Spread, f.Horizon) > 0 {
			return quickEncoder{}
		}
		q.offset = append(q.offset, f.Offset)
		q.scale = append(q.scale, f.Scale)
	}
	return q
}

// encode does what the Encoder would, and reports whether it could: not with a value that is missing or absurd.
func (q quickEncoder) encode(dst, raw []float64) bool {
	if len(raw) != len(q.offset) || len(raw) == 0 {
		return false
	}
	dst, scale := dst[:len(raw)], q.scale[:len(raw)]
	for j, x := range raw {
		v := (x - q.offset[j]) / scale[j]
		if !(math.Abs(v) <= inputLimit) {
			return false
		}
		dst[j] = v
	}
	return true
}
