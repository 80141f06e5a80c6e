package metaheur

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// A Rand is a random stream. Each member of each batch has its own, derived from
// the seed, so no draw depends on which worker makes it.
type Rand struct {
	rand.Rand
	source  rand.PCG
	dim     int
	vectors [2][]float64
	spare   []float64
	picked  [5]int
	_       [64]byte // keeps the next worker's stream out of this cache line
}

// stepStream is the member number of the stream that belongs to a step as a whole.
const stepStream = math.MaxUint64

func newRand(dim int) *Rand {
	r := &Rand{dim: dim}
	r.Rand = *rand.New(&r.source)
	blocks := (dim + kernel.UniformBlock - 1) / kernel.UniformBlock
	for i := range r.vectors {
		r.vectors[i] = make([]float64, blocks*kernel.UniformBlock)
	}
	return r
}

func (r *Rand) reseed(seed, batch, member uint64) {
	hi := mix(mix(seed) + batch)
	r.source.Seed(hi, mix(hi+member))
}

// mix is the output function of SplitMix64.
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// vector returns one uniform draw per coordinate. Only the last two results are valid at a time.
func (r *Rand) vector() []float64 {
	r.vectors[0], r.vectors[1] = r.vectors[1], r.vectors[0]
	kernel.Uniform(r.vectors[0], r.source.Uint64())
	return r.vectors[0][:r.dim]
}

// chance is true with probability p.
func (r *Rand) chance(p float64) bool { return r.Float64() < p }

// partners draws k of n members, distinct from self and each other. The result is valid until the next call.
func (r *Rand) partners(k, n, self int) []int {
	picked := r.picked[:0]
	for len(picked) < k {
		if i := r.IntN(n); i != self && !slices.Contains(picked, i) {
			picked = append(picked, i)
		}
	}
	return picked
}

// scratch returns room for one point, which is the move's own until it returns.
func (r *Rand) scratch() []float64 {
	r.spare = numeric.Resize(r.spare, r.dim)
	return r.spare
}
