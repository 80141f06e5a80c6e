package kernel

// A Lower is a lower triangular matrix, laid out for solving many systems. It is not safe for concurrent use.
type Lower struct {
	// m has the inverse of each square block on the diagonal in place of that block, so that solving takes products only.
	m              Matrix
	rest, solution [panel]float64
}

// Set copies the lower triangle of an n×n matrix that is stored by rows.
func (l *Lower) Set(n int, rows []float64) {
	l.m.Reset(n, n)
	var inverse [panel][panel]float64
	for i := range n {
		top := i - i%panel
		row := rows[i*n:][:i+1]
		l.m.setRow(i, 0, row[:top])
		invertLastRow(&inverse, row[top:])
		l.m.setRow(i, top, inverse[i-top][:i-top+1])
	}
}

// invertLastRow extends the inverse of a triangle by a row, which ends on the diagonal.
func invertLastRow(inverse *[panel][panel]float64, row []float64) {
	i := len(row) - 1
	for j := range i {
		var sum float64
		for k := j; k < i; k++ {
			sum += row[k] * inverse[k][j]
		}
		inverse[i][j] = -sum / row[i]
	}
	inverse[i][i] = 1 / row[i]
}

// Solve replaces b, which is 0 before the given index, with L⁻¹b.
func (l *Lower) Solve(b []float64, first int) {
	n := l.m.height
	first -= first % panel
	for top := first; top < n; top += panel {
		columns := l.m.columns[top*n:][:panel*n]
		part := b[top:min(top+panel, n)]
		active.combine(l.rest[:], columns[first*panel:], b[first:top])
		for i, v := range part {
			l.rest[i] = v - l.rest[i]
		}
		active.combine(l.solution[:], columns[top*panel:], l.rest[:len(part)])
		copy(part, l.solution[:])
	}
}
