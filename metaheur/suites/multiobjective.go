package suites

import (
	"cmp"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A vectorObjective stores the values at x in dst, and leaves x as it was.
type vectorObjective = func(dst, x []float64)

// A multiobjective function has one position variable for each objective but one. They come first, lie in [0, 1],
// and choose a place on the front. The rest are distance variables, which say how far behind the front a point lies.
type multiobjective struct {
	objectives int
	usualDim   int
	box        interval // of each distance variable
	paretoSet  placement
	formula    func(dim int) vectorObjective
	front      func() [][]float64
}

// A placement says where the distance variables of the Pareto set lie in their box.
type placement int

const (
	atLowerBound placement = iota
	atCentre
	acrossBox // they depend on the position variables
)

func frontCatalogue() []suite { return []suite{zdt(), dtlz(), uf()} }

func anyDim(f vectorObjective) func(dim int) vectorObjective {
	return func(int) vectorObjective { return f }
}

// frontMembers numbers the functions from 1, and titles them with a prefix and that number.
func frontMembers(prefix string, functions []multiobjective) []member {
	members := make([]member, len(functions))
	for i, m := range functions {
		id := label(i + 1)
		members[i] = member{id: id, title: prefix + id[1:], build: m.build}
	}
	return members
}

func (m multiobjective) build(o Options) (Function, error) {
	const evaluations = 25_000
	dim := cmp.Or(o.Dim, m.usualDim)
	p := metaheur.Problem{
		Lower:      slices.Repeat([]float64{m.box.lo}, dim),
		Upper:      slices.Repeat([]float64{m.box.hi}, dim),
		Objectives: m.objectives,
		VectorFunc: m.formula(dim),
	}
	for i := range m.objectives - 1 {
		p.Lower[i], p.Upper[i] = 0, 1
	}
	var shift []float64
	if o.Shift {
		shift = m.shift(dim)
		p.VectorFunc = m.shifted(p.VectorFunc, shift)
	}
	return Function{Problem: p, Front: newFront(m.front), Evaluations: evaluations, Fingerprint: fingerprint(dim, shift)}, nil
}

// shift returns the point that the Pareto set's distance variables move to. It follows the golden ratio's multiples,
// which any language can repeat to the bit. The conversions forbid a fused multiply-add.
func (m multiobjective) shift(dim int) []float64 {
	share := 0.8 // of the box, around its centre
	if m.paretoSet == acrossBox {
		share = 0.4 // the set is half as wide as the box
	}
	point := make([]float64, dim-m.objectives+1)
	for i := range point {
		fraction := math.Mod(float64(float64(i+1)*(math.Phi-1)), 1)
		point[i] = m.centre() + float64(share*(m.box.hi-m.box.lo)*(fraction-0.5))
	}
	return point
}

func (m multiobjective) centre() float64 { return (m.box.lo + m.box.hi) / 2 }

// shifted returns f with its Pareto set moved to shift. No distance variable of f, even outside the box, leads ahead of the front,
// except below a bound that the set lies on. So f is mirrored there.
func (m multiobjective) shifted(f vectorObjective, shift []float64) vectorObjective {
	positions := m.objectives - 1
	centre, stretch := m.centre(), 1.0
	if m.paretoSet == acrossBox {
		stretch = 2
	}
	pool := newScratchPool(positions + len(shift))
	return func(dst, x []float64) {
		s := pool.Get().(*scratch)
		copy(s.y, x)
		distances := s.y[positions:]
		for i, to := range shift {
			offset := distances[i] - to
			if m.paretoSet == atLowerBound {
				distances[i] = m.box.lo + math.Abs(offset)
			} else {
				distances[i] = centre + stretch*offset
			}
		}
		f(dst, s.y)
		pool.Put(s)
	}
}
