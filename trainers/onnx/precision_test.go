package onnx_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/onnx"
)

// fitRows trains on drawn rows of the inputs A, B and C and the target Y.
func fitRows(t *testing.T, c trainers.Config, draw func(u, v float64) [4]float64) *trainers.Model {
	type row struct{ A, B, C, Y float64 }
	rnd := rand.New(rand.NewPCG(1, 1))
	rows := make([]row, 100)
	for i := range rows {
		drawn := draw(rnd.Float64(), rnd.Float64())
		rows[i] = row{drawn[0], drawn[1], drawn[2], drawn[3]}
	}
	return must(trainers.Fit(t.Context(), must(datasets.FromStructs(rows, datasets.Options{})), c))
}

func TestWarningsNameTheColumnsThatFloat32Loses(t *testing.T) {
	const epoch = 1.7e9
	network := trainers.Config{Hidden: []int{3}, Search: metaheur.Settings{Evaluations: 2000}}
	paper := network
	paper.Paper = true // its encoder, as that of the first release, has no ranges
	seconds := func(u, v float64) [4]float64 { return [4]float64{epoch + 600*u, v, u * v, math.Sin(3*u) + v} }
	for name, c := range map[string]struct {
		config trainers.Config
		draw   func(u, v float64) [4]float64
		named  string
	}{
		"seconds":           {network, seconds, "A"},
		"without ranges":    {paper, seconds, "A"},
		"classes":           {network, func(u, v float64) [4]float64 { return [4]float64{v, epoch + 600*u, v * v, math.Round(u)} }, "B"},
		"a far target":      {network, func(u, v float64) [4]float64 { return [4]float64{u, v, u * v, epoch + 100*u} }, "Y"},
		"years":             {network, func(u, v float64) [4]float64 { return [4]float64{2000 + 20*u, v, u * v, u + v} }, ""},
		"a far, idle input": {trainers.Config{}, func(u, v float64) [4]float64 { return [4]float64{epoch + 600*u, v, v * v, v} }, ""},
	} {
		var named string
		warnings := onnx.Warnings(fitRows(t, c.config, c.draw))
		for _, column := range []string{"A", "B", "C", "Y"} {
			if len(warnings) > 0 && strings.Contains(warnings[0].Message, `"`+column+`"`) {
				named += column
			}
		}
		if named != c.named {
			t.Errorf("%s: got %v, want %q named", name, warnings, c.named)
		}
	}
}
