package kernel

import "github.com/wolfnet-go/wolfnet/internal/numeric"

// panel is the number of rows that a Matrix stores together.
const panel = 16

// A Matrix is a float64 matrix, laid out for multiplying vectors.
type Matrix struct {
	height, width int
	columns       []float64 // panel by panel, and within a panel column by column
}

// NewMatrix copies an n×n matrix that is stored by rows.
func NewMatrix(n int, rows []float64) *Matrix {
	m := new(Matrix)
	m.Reset(n, n)
	for i := range n {
		m.setRow(i, 0, rows[i*n:][:n])
	}
	return m
}

// Reset makes m a matrix of zeros, and reuses its memory.
func (m *Matrix) Reset(height, width int) {
	size := Padded(height) * width
	m.height, m.width = height, width
	m.columns = numeric.Resize(m.columns, size)
	clear(m.columns)
}

// SetColumn copies in column j.
func (m *Matrix) SetColumn(j int, column []float64) {
	for i := 0; i < m.height; i += panel {
		copy(m.columns[i*m.width+j*panel:], column[i:min(i+panel, m.height)])
	}
}

// SetRows makes m a copy of the given rows, of which there is at least one.
func (m *Matrix) SetRows(rows [][]float64) {
	m.Reset(len(rows), len(rows[0]))
	for i, row := range rows {
		m.setRow(i, 0, row)
	}
}

// setRow copies in a part of row i that begins in the given column.
func (m *Matrix) setRow(i, column int, row []float64) {
	first := (i/panel*m.width+column)*panel + i%panel
	for j, v := range row {
		m.columns[first+j*panel] = v
	}
}

// Padded returns the capacity that a product of n rows needs.
func Padded(n int) int { return (n + panel - 1) / panel * panel }

// MulVec returns the product of m and x in dst, whose capacity is [Padded] and which does not overlap x.
// Each row is summed from left to right, so the bits are those of a plain loop.
func (m *Matrix) MulVec(dst, x []float64) []float64 {
	active.combine(dst[:Padded(m.height)], m.columns, x[:m.width])
	return dst[:m.height]
}
