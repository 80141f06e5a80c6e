package kernel

import "unsafe"

// This file holds the routines that search for fuzzy rules. They take long columns: each slice of lines is one value for many rows.

// An Affine is the slope and the offset of a function of one number.
type Affine = [2]float32

// Values returns the values of some lines, one after the other, with the same memory.
func Values(lines []Line) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(lines))), len(lines)*Rows)
}

// Restrict adds a condition to a rule. It sets dst to max(0, strength − max(0, shortfall(x))).
func Restrict(dst, strength, x []Line, shortfall *Affine) {
	active.restrict(dst, strength[:len(dst)], x[:len(dst)], shortfall)
}

// RuleSums stores Σ residual·h, Σ weight·h and Σ weight·h² in dst, for the h that [Restrict] would give.
func RuleSums(dst *[3]float32, strength, x, residuals, weights []Line, shortfall *Affine) {
	n := len(x)
	active.ruleSums(dst, strength[:n], x, residuals[:n], weights[:n], shortfall)
}

// AddAffine adds f(x) to dst.
func AddAffine(dst, x []Line, f *Affine) { active.addAffine(dst, x[:len(dst)], f) }

// Divide replaces x with x/by.
func Divide(x, by []Line) { active.divide(x, by[:len(x)]) }

// WeightedResiduals sets dst to weight·(target − predicted).
func WeightedResiduals(dst, predicted, target, weight []Line) {
	n := len(dst)
	active.weightedResiduals(dst, predicted[:n], target[:n], weight[:n])
}

// WeightedVariances sets dst to weight·p·(1 − p).
func WeightedVariances(dst, p, weight []Line) {
	active.weightedVariances(dst, p[:len(dst)], weight[:len(dst)])
}

func restricted(strength, x float32, shortfall *Affine) float32 {
	return max(0, strength-max(0, shortfall[0]*x+shortfall[1]))
}

func restrictGo(dst, strength, x []Line, shortfall *Affine) {
	for t := range dst {
		for r := range Rows {
			dst[t][r] = restricted(strength[t][r], x[t][r], shortfall)
		}
	}
}

func ruleSumsGo(dst *[3]float32, strength, x, residuals, weights []Line, shortfall *Affine) {
	*dst = [3]float32{}
	for t := range x {
		var residual, weight, square float32 // of one line, which loses fewer digits
		for r := range Rows {
			h := restricted(strength[t][r], x[t][r], shortfall)
			residual += residuals[t][r] * h
			weight += weights[t][r] * h
			square += weights[t][r] * h * h
		}
		dst[0] += residual
		dst[1] += weight
		dst[2] += square
	}
}

func addAffineGo(dst, x []Line, f *Affine) {
	for t := range dst {
		for r := range Rows {
			dst[t][r] += f[0]*x[t][r] + f[1]
		}
	}
}

func divideGo(x, by []Line) {
	for t := range x {
		for r := range Rows {
			x[t][r] /= by[t][r]
		}
	}
}

func weightedResidualsGo(dst, predicted, target, weight []Line) {
	for t := range dst {
		for r := range Rows {
			dst[t][r] = weight[t][r] * (target[t][r] - predicted[t][r])
		}
	}
}

func weightedVariancesGo(dst, p, weight []Line) {
	for t := range dst {
		for r := range Rows {
			dst[t][r] = weight[t][r] * p[t][r] * (1 - p[t][r])
		}
	}
}
