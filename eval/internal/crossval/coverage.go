package crossval

import (
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// ReportedLevel is that of the prediction intervals whose coverage the reports give.
const ReportedLevel = 0.9

// LeastCoverage returns the lowest that chance can give m's intervals on some labelled rows: in those, or in the ones that calibrated it.
// It allows for weights, and for groups like those of training.
func LeastCoverage(m *trainers.Model, parts ...*datasets.Dataset) float64 {
	const leastShortfall, deviations = 0.03, 3
	rows := 0.0
	for _, d := range parts {
		rows += numeric.EffectiveRows(numeric.RelativeWeights(d.Len(), d.Weight))
	}
	recorded, _ := m.Scores()
	variance := ReportedLevel * (1 - ReportedLevel) * (1/rows + 1/float64(m.CalibrationRows())) * max(recorded.DesignEffect, 1)
	return ReportedLevel - max(leastShortfall, deviations*math.Sqrt(variance))
}
