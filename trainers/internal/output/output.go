// Package output relates a network's outputs to the targets: how many there are, and how they are scaled and read.
package output

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/transform"
)

// Count is one for each target or class, except that two classes share one output, which is for the second.
func Count(enc *datasets.Encoder) int {
	if len(enc.Classes) > 2 {
		return len(enc.Classes)
	}
	return len(enc.Targets)
}

// Scale encodes y, the regression target k of a row.
func Scale(y float64, enc *datasets.Encoder, raw []float64, k int) float64 {
	f := &enc.Targets[k]
	y -= Base(enc, raw, k)
	return (y/2 - f.Offset/2) / f.Scale * 2 // halving first keeps the difference from overflowing
}

// Base returns what target k is measured from in a row: 0, or its last value in a differenced series.
func Base(enc *datasets.Encoder, raw []float64, k int) float64 {
	return transform.Base(transform.View(enc.Inputs), raw, enc.Targets[k].From)
}

// Decode turns a network's outputs into values or class scores, and returns the class or −1.
// The scores are the softmax of logits, or else the outputs themselves, clipped to [0, 1].
func Decode(dst, out []float64, enc *datasets.Encoder, logits bool) int {
	if enc.Task == datasets.Regress {
		for k := range enc.Targets {
			dst[k] = out[k]*enc.Targets[k].Scale + enc.Targets[k].Offset
		}
		return -1
	}
	switch {
	case len(out) > 1:
		copy(dst, out)
	case logits:
		dst[0], dst[1] = 0, out[0]
	default:
		dst[0], dst[1] = 1-out[0], out[0]
	}
	class := floats.MaxIdx(dst)
	if !logits {
		for k, v := range dst {
			dst[k] = min(max(v, 0), 1)
		}
		return class
	}
	top := dst[class]
	for k, v := range dst {
		dst[k] = math.Exp(v - top)
	}
	floats.Scale(1/floats.Sum(dst), dst)
	return class
}
