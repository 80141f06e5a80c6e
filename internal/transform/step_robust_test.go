package transform

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

func TestSkewedColumnsAreCompressedFromVersion3(t *testing.T) {
	rnd := rand.New(rand.NewPCG(1, 2))
	normal, skewed := make([]float64, 2000), make([]float64, 2000)
	for i := range normal {
		normal[i] = rnd.NormFloat64()
		skewed[i] = math.Exp(0.9 * normal[i])
	}
	columns := [][]float64{normal, skewed, skewed}
	for _, v := range []versions.Version{2, 3} {
		inputs := []Feature{{}, {}, {Lag: 1}}
		for j, values := range columns {
			Fit(&inputs[j], slices.Clone(values), Options{Robust: true})
		}
		row := func(dst []float64, i int) { dst[0], dst[1], dst[2] = normal[i], skewed[i], skewed[i] }
		Extend(inputs, Table{Rows: len(normal), Defaults: v, Row: row})
		if inputs[0].Spread > 0 || inputs[1].Spread > 0 != (v == 3) || inputs[2].Spread > 0 {
			t.Errorf("version %d gave %+v", v, inputs)
		}
		var scaled []float64
		for _, x := range skewed {
			scaled = append(scaled, encoded(Encoding{Columns: inputs}, []float64{0, x, 0})[1])
		}
		if mean, deviation := stat.PopMeanStdDev(scaled, nil); math.Abs(mean) > 1e-9 || math.Abs(deviation-1) > 1e-9 {
			t.Errorf("version %d gave a mean of %v and a deviation of %v", v, mean, deviation)
		}
	}
}
