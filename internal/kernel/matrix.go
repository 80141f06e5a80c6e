package kernel

// panel is the number of rows that a Matrix stores together.
const panel = 16

// A Matrix is a square float64 matrix, laid out for multiplying vectors.
type Matrix struct {
	n       int
	columns []float64 // panel by panel, and within a panel column by column
}

// NewMatrix copies an n×n matrix that is stored by rows.
func NewMatrix(n int, rows []float64) *Matrix {
	m := &Matrix{n: n, columns: make([]float64, Padded(n)*n)}
	for k, v := range rows[:n*n] {
		i, j := k/n, k%n
		m.columns[(i/panel*n+j)*panel+i%panel] = v
	}
	return m
}

// Padded returns the capacity that the result of an n×n product needs.
func Padded(n int) int { return (n + panel - 1) / panel * panel }

// MulVec returns the product of m and x in dst, which has capacity Padded(n) and does not overlap x.
// Each row is summed from left to right, so the bits are those of a plain loop.
func (m *Matrix) MulVec(dst, x []float64) []float64 {
	active.combine(dst[:Padded(m.n)], m.columns, x[:m.n])
	return dst[:m.n]
}
