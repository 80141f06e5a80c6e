package kernel

// A Gram accumulates the inner products of long vectors, a stretch of lines at
// a time. Each stretch is summed in float32, and the stretches in float64.
type Gram struct {
	n, stride int
	lines     []Line
	block     [12]float32
}

// Reset makes room for n vectors, and stretches of up to the given length.
func (g *Gram) Reset(n, stretch int) {
	// An odd stride spreads a vector over the cache's sets, and the three spare
	// lines let the last block of dots read past the end.
	g.n = n
	g.stride = n | 1
	need := stretch*g.stride + 3
	if len(g.lines) < need {
		g.lines = make([]Line, need)
	}
}

// Lines returns line t of each vector, for the caller to fill.
func (g *Gram) Lines(t int) []Line { return g.lines[t*g.stride:][:g.n] }

// AddTo adds the products over the first length lines of each vector to the upper
// triangle of dst, a square matrix stored by rows.
func (g *Gram) AddTo(dst []float64, length int) {
	lines := g.lines[:length*g.stride+3]
	for i := 0; i < g.n; i += 3 {
		for j := i; j < g.n; j += 4 {
			active.dots(&g.block, lines[i:], lines[j:], g.stride, g.stride, length)
			for p := range min(3, g.n-i) {
				row := dst[(i+p)*g.n+j : (i+p)*g.n+min(j+4, g.n)]
				for q := max(0, i+p-j); q < len(row); q++ {
					row[q] += float64(g.block[4*p+q])
				}
			}
		}
	}
}

// AddCrossTo adds to dst the products of each vector of g with each of other: dst has a row for each of g's.
// It pairs the first length lines of g with those of other from first on. It only reads other.
func (g *Gram) AddCrossTo(dst []float64, other *Gram, first, length int) {
	a := g.lines[:length*g.stride+3]
	b := other.lines[first*other.stride:][:length*other.stride+3]
	for i := 0; i < g.n; i += 3 {
		for j := 0; j < other.n; j += 4 {
			active.dots(&g.block, a[i:], b[j:], g.stride, other.stride, length)
			for p := range min(3, g.n-i) {
				row := dst[(i+p)*other.n+j:][:min(4, other.n-j)]
				for q := range row {
					row[q] += float64(g.block[4*p+q])
				}
			}
		}
	}
}
