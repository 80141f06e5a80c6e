package forecast

import (
	"math"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

// The figures are the mean sMAPE of thetaf in R's forecast package 8.20, on the M3 competition's test values.
func TestOnM3ThetaIsThatOfRAndTheModelBeatsIt(t *testing.T) {
	for _, c := range []struct {
		file          string
		steps, season int
		thetaOfR      float64
	}{{"m3-yearly", 6, 1, 16.76}, {"m3-quarterly", 8, 4, 9.20}, {"m3-monthly", 18, 12, 13.86}} {
		p := must(datasets.LoadPanel(testenv.DataPath(t, "series", c.file+".csv.gz"), datasets.Options{Group: "series"}))
		trials := make([]trial, len(p.Series))
		for s := range p.Series {
			y := p.Series[s].Values[0]
			past := y[:len(y)-c.steps]
			trials[s] = trial{actual: y[len(past):], rivalTheta: series.SeasonalTheta(past, c.season, c.steps)}
			p.Series[s].Values[0] = past
		}
		theta := accuracyOf(trials, func(t *trial) []float64 { return t.rivalTheta }).Overall.SMAPE
		if math.Abs(theta/c.thetaOfR-1) > 0.01 {
			t.Errorf("%s: Theta has %.3f, and in R %v", c.file, theta, c.thetaOfR)
		}
		if testing.Short() || c.season == 12 { // which takes ten seconds
			continue
		}
		m, _ := fit(t, p, Config{Ahead: c.steps})
		for s, f := range must(m.Forecast(Query{})).Forecasts {
			trials[s].network = f.Values
		}
		if own := accuracyOf(trials, func(t *trial) []float64 { return t.network }).Overall.SMAPE; own > 0.98*theta {
			t.Errorf("%s: the model has %.3f, and Theta %.3f", c.file, own, theta)
		}
	}
}
