package datasets

import "sort"

// A lineMap holds the line of each row of a file, as runs of rows on successive lines. Most files are one run.
type lineMap struct {
	runs []lineRun
	rows int
}

// A lineRun starts with the given row, on the given line.
type lineRun struct{ row, line int }

// add appends a row that starts on the given line.
func (m *lineMap) add(line int) {
	if len(m.runs) == 0 || m.runs[len(m.runs)-1].lineOf(m.rows) != line {
		m.runs = append(m.runs, lineRun{row: m.rows, line: line})
	}
	m.rows++
}

func (r lineRun) lineOf(row int) int { return r.line + row - r.row }

// lineOf returns the line of a row. A table that is from no file has its first row on line 1.
func (m lineMap) lineOf(row int) int {
	begun := sort.Search(len(m.runs), func(k int) bool { return m.runs[k].row > row })
	if begun == 0 {
		return row + 1
	}
	return m.runs[begun-1].lineOf(row)
}

// from returns the map of the rows from the given one on, below rows on the given lines.
func (m lineMap) from(row int, above ...int) lineMap {
	var out lineMap
	for _, line := range above {
		out.add(line)
	}
	for ; row < m.rows; row++ {
		out.add(m.lineOf(row))
	}
	return out
}
