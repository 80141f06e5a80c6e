package region

import (
	"math"
	"slices"
)

// uniformColumns returns those of j that fill their range evenly whatever the others are, as the factors of a space-filling design do.
// The corners of their box are part of such a design, although few rows lie near them.
func (r *Region) uniformColumns(j *Joint, rows int) (columns []int) {
	// Fewer rows cannot tell a uniform column from a normal one, nor a factorial design from a spherical one.
	const leastRows = 30
	if j == nil || rows < leastRows {
		return nil
	}
	// The R² of a regression on unrelated columns is about χ²/rows.
	others := float64(len(j.Columns) - 1)
	mostExplained := min((others+4*math.Sqrt(2*others)+4)/float64(rows), 0.5)
	tolerance := 1.5 / math.Sqrt(float64(rows)) // over three standard errors of a uniform column's deviation
	for c, column := range j.Columns {
		k := slices.Index(r.Columns, column)
		ratio := j.Deviations[c] / uniformDeviation(r.Ranges[k], r.Values[k])
		explained := 1 - 1/j.inverse().At(c, c)
		if math.Abs(ratio-1) < tolerance && explained < mostExplained {
			columns = append(columns, column)
		}
	}
	return columns
}

// uniformDeviation returns that of a column that is uniform over its range, or over evenly spaced levels.
func uniformDeviation(e Extent, v Values) float64 {
	deviation := (e.High - e.Low) / math.Sqrt(12)
	levels := float64(len(v.Levels))
	if levels == 0 && v.Whole {
		levels = e.High - e.Low + 1
	}
	if levels > 0 {
		deviation *= math.Sqrt((levels + 1) / (levels - 1))
	}
	return deviation
}
