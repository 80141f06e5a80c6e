package kernel

// The float64 assembly takes whole vectors only, and the portable twins finish the rest.
const lanes64 = 8

// UniformBlock is the granularity of Uniform.
const UniformBlock = 16

// Uniform fills dst, whose length is a multiple of UniformBlock, with draws from [0, 1)
// in steps of 2⁻³². Draw i is a keyed hash of i, so it is the same on every path.
func Uniform(dst []float64, key uint64) { active.uniform(dst, uint32(key), uint32(key>>32)) }

// Guide adds weight·(leader − A·|C·leader − x|) to dst, where A = a(2u − 1) and C = 2v.
func Guide(dst, x, leader, u, v []float64, a, weight float64) {
	n := len(dst)
	k := n &^ (lanes64 - 1)
	x = x[:n]
	leader = leader[:n]
	u = u[:n]
	v = v[:n]
	active.guide(dst[:k], x, leader, u, v, a, weight)
	guideGo(dst[k:], x[k:], leader[k:], u[k:], v[k:], a, weight)
}

// Clip moves each out-of-bounds value onto the bound it crossed, and NaN onto the lower one.
func Clip(x, lower, upper []float64) {
	k := len(x) &^ (lanes64 - 1)
	lower, upper = lower[:len(x)], upper[:len(x)]
	active.clip(x[:k], lower, upper)
	clipGo(x[k:], lower[k:], upper[k:])
}

// Narrow converts src to float32. Values under 2⁻⁶² become 0: the wolves shrink
// unused weights without end, and denormal numbers are very slow on some CPUs.
func Narrow(dst []float32, src []float64) {
	k := len(src) &^ (lanes64 - 1)
	dst = dst[:len(src)]
	active.narrow(dst, src[:k])
	narrowGo(dst[k:], src[k:])
}
