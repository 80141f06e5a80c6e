package kernel

// A Gram accumulates the inner products of long vectors, a stretch at a time.
// Each stretch is summed in float32 and the stretches in float64.
type Gram struct {
	n, stride int
	lines     []Line
	block     [12]float32
}

// NewGram returns room for n vectors with up to stretch lines each.
func NewGram(n, stretch int) *Gram {
	// An odd stride keeps the vectors in different cache sets, and the three
	// spare ones let the last block of dots read past the end.
	stride := stretch | 1
	return &Gram{n: n, stride: stride, lines: make([]Line, (n+3)*stride)}
}

// Vector returns the lines of vector i, for the caller to fill.
func (g *Gram) Vector(i int) []Line { return g.lines[i*g.stride : (i+1)*g.stride] }

// AddTo adds the products over the first length lines of each vector to the upper
// triangle of dst, a square matrix stored by rows.
func (g *Gram) AddTo(dst []float64, length int) {
	length = len(g.Vector(0)[:length:g.stride])
	for i := 0; i < g.n; i += 3 {
		for j := i; j < g.n; j += 4 {
			active.dots(&g.block, g.lines[i*g.stride:], g.lines[j*g.stride:], g.stride, length)
			for p := range min(3, g.n-i) {
				row := dst[(i+p)*g.n+j : (i+p)*g.n+min(j+4, g.n)]
				for q := max(0, i+p-j); q < len(row); q++ {
					row[q] += float64(g.block[4*p+q])
				}
			}
		}
	}
}
