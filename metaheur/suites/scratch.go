package suites

import (
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

// An objective maps a point to its value, and leaves the point as it was.
type objective = func(x []float64) float64

// scratch is the working space of one evaluation. Either vector can receive a matrix product.
type scratch struct{ y, z []float64 }

func newScratchPool(dim int) *sync.Pool {
	return &sync.Pool{New: func() any {
		n := kernel.Padded(dim)
		space := make([]float64, 2*n)
		return &scratch{y: space[:dim:n], z: space[n : n+dim]}
	}}
}

// withScratch lends f a scratch for each call, which makes it safe for concurrent use.
func withScratch(dim int, f func(x []float64, s *scratch) float64) objective {
	pool := newScratchPool(dim)
	return func(x []float64) float64 {
		s := pool.Get().(*scratch)
		value := f(x, s)
		pool.Put(s)
		return value
	}
}
