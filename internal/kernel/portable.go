package kernel

import "math"

var portable = table{
	name:  "portable",
	dense: denseGo, distance: distanceGo,
	sigmoid: sigmoidGo, tanh: tanhGo, relu: reluGo, step: stepGo,
	exp: expGo, softmax: softmaxGo, deviance: devianceGo,
	multiply: multiplyGo, addScaled: addScaledGo,
	squaredError: squaredErrorGo, absoluteError: absoluteErrorGo, deviate: deviateGo, odds: oddsGo, dots: dotsGo,
	uniform: uniformGo, guide: guideGo, clip: clipGo, narrow: narrowGo, combine: combineGo,
	restrict: restrictGo, ruleSums: ruleSumsGo, addAffine: addAffineGo, divide: divideGo,
	weightedResiduals: weightedResidualsGo, weightedVariances: weightedVariancesGo, sumRules: sumRulesGo,
}

func denseGo(dst, src []Line, w []float32) {
	n := len(src)
	for j := range dst {
		row := w[j*(n+1):][:n]
		bias := w[j*(n+1)+n]
		for r := 0; r < Rows; r += 4 {
			// Four rows at a time, so that their sums stay in registers.
			a, b, c, d := bias, bias, bias, bias
			for i, weight := range row {
				x := (*[4]float32)(src[i][r:])
				a += weight * x[0]
				b += weight * x[1]
				c += weight * x[2]
				d += weight * x[3]
			}
			*(*[4]float32)(dst[j][r:]) = [4]float32{a, b, c, d}
		}
	}
}

func distanceGo(dst, src []Line, w []float32) {
	for j := range dst {
		var sum Line
		for i := range src {
			for r, x := range &src[i] {
				d := (x - w[0]) * w[1]
				sum[r] -= d * d
			}
			w = w[2:]
		}
		dst[j] = sum
	}
}

// exp32 is the assembly's range reduction and polynomial.
func exp32(x float32) float32 {
	const round = 3 << 22
	x = min(max(x*math.Log2E, -56), 56)
	n := float32(x + round)
	f := x - (n - round)
	p := 1 + f*(6.931470e-1+f*(2.402224e-1+f*(5.550734e-2+f*(9.671513e-3+f*1.326472e-3))))
	return math.Float32frombits(math.Float32bits(p) + math.Float32bits(n)<<23)
}

func apply(x []Line, f func(float32) float32) {
	for j := range x {
		for r, v := range &x[j] {
			x[j][r] = f(v)
		}
	}
}

func expGo(x []Line)     { apply(x, exp32) }
func sigmoidGo(x []Line) { apply(x, func(v float32) float32 { return 1 / (1 + exp32(-v)) }) }
func reluGo(x []Line)    { apply(x, func(v float32) float32 { return max(v, 0) }) }

func tanhGo(x []Line) {
	apply(x, func(v float32) float32 {
		e := exp32(2 * v)
		return (e - 1) / (e + 1)
	})
}

func stepGo(x []Line) {
	apply(x, func(v float32) float32 {
		if v > 0 {
			return 1
		}
		return 0
	})
}

func devianceGo(x []Line) {
	apply(x, func(v float32) float32 { return float32(math.Sqrt(math.Log1p(float64(v)))) })
}

func softmaxGo(x []Line) {
	for r := range Rows {
		top := x[0][r]
		sum := float32(0)
		for j := range x {
			top = max(top, x[j][r])
		}
		for j := range x {
			x[j][r] = exp32(x[j][r] - top)
			sum += x[j][r]
		}
		for j := range x {
			x[j][r] /= sum
		}
	}
}

func multiplyGo(dst, src []Line, by *Line) {
	for j := range dst {
		for r, x := range &src[j] {
			dst[j][r] = x * by[r]
		}
	}
}

func addScaledGo(dst, base []Line, x *Line, by []float32) {
	for j := range dst {
		for r, b := range &base[j] {
			dst[j][r] = b + by[j]*x[r]
		}
	}
}

func squaredErrorGo(sum *Line, out, target []Line, weight *Line) {
	for j := range out {
		for r, t := range &target[j] {
			e := (out[j][r] - t) * weight[r]
			out[j][r] = e
			sum[r] += e * e
		}
	}
}

func absoluteErrorGo(sum *Line, out, target []Line, weight *Line) {
	for j := range out {
		for r, t := range &target[j] {
			e := (out[j][r] - t) * weight[r]
			out[j][r] = e
			sum[r] += max(e, -e)
		}
	}
}

func deviateGo(squares, x []Line, from, weight *Line) {
	for j := range x {
		for r, v := range &x[j] {
			d := (v - from[r]) * weight[r]
			x[j][r] = d
			squares[j][r] += d * d
		}
	}
}

func oddsGo(dst *Line, logits, target []Line) {
	for r := range Rows {
		var right, sum float32
		for j := range logits {
			right += logits[j][r] * target[j][r]
		}
		for j := range logits {
			sum += exp32(logits[j][r]-right) * (1 - target[j][r])
		}
		dst[r] = sum
	}
}

// dotsGo sets dst[4i+j] to the inner product of a[i + k·strideA] and b[j + k·strideB], over k below n.
func dotsGo(dst *[12]float32, a, b []Line, strideA, strideB, n int) {
	for i := range 3 {
		var sums [4]float64
		for k := range n {
			x := &a[k*strideA+i]
			b0 := &b[k*strideB]
			b1 := &b[k*strideB+1]
			b2 := &b[k*strideB+2]
			b3 := &b[k*strideB+3]
			var s0, s1, s2, s3 float32
			for r, v := range x {
				s0 += v * b0[r]
				s1 += v * b1[r]
				s2 += v * b2[r]
				s3 += v * b3[r]
			}
			sums[0] += float64(s0)
			sums[1] += float64(s1)
			sums[2] += float64(s2)
			sums[3] += float64(s3)
		}
		for j, s := range sums {
			dst[4*i+j] = float32(s)
		}
	}
}

// uniformGo hashes a counter with Chris Wellons's triple32 constants, and adds a second key after the first round.
func uniformGo(dst []float64, k0, k1 uint32) {
	for i := range dst {
		h := k0 + uint32(i)
		h = (h^h>>17)*0xed5ad4bb ^ k1
		h = (h ^ h>>11) * 0xac4c1b51
		h = (h ^ h>>15) * 0x31848bab
		dst[i] = float64(int32(h^h>>14))*0x1p-32 + 0.5
	}
}

// guideGo converts each product, which forbids the compiler to fuse it with the next sum.
func guideGo(dst, x, leader, u, v []float64, a, weight float64) {
	for i := range dst {
		l := leader[i]
		d := math.Abs(float64(v[i]*(l+l)) - x[i])
		dst[i] += float64((l - float64(d*(float64(u[i]*(a+a))-a))) * weight)
	}
}

func clipGo(x, lower, upper []float64) {
	for i, v := range x {
		if !(v > lower[i]) {
			x[i] = lower[i]
		} else if v >= upper[i] {
			x[i] = upper[i]
		}
	}
}

func narrowGo(dst []float32, src []float64) {
	const flush = 0x1p-8
	for i, v := range src {
		dst[i] = float32(v + flush - flush)
	}
}

func combineGo(dst, columns, x []float64) {
	for ; len(dst) >= panel; dst = dst[panel:] {
		var sums [panel]float64
		for _, factor := range x {
			for i, v := range (*[panel]float64)(columns) {
				sums[i] += float64(v * factor)
			}
			columns = columns[panel:]
		}
		copy(dst, sums[:])
	}
}
