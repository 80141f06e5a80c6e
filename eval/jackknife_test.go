package eval

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestTheJackknifeGivesTheStandardErrorOfAMean(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var x [][]float64
	var y []float64
	for range 4 * maxJackknifeRows {
		x = append(x, []float64{r.NormFloat64()})
		y = append(y, r.NormFloat64())
	}
	d, err := datasets.FromRows(x, y, datasets.Regress)
	if err != nil {
		t.Fatal(err)
	}
	few, _ := d.Subset(r.Perm(1000))
	m, err := trainers.Fit(t.Context(), few, trainers.Config{Hidden: []int{0}})
	if err != nil {
		t.Fatal(err)
	}
	for _, rows := range []*datasets.Dataset{few, d} {
		got, _, err := jackknife(m, rows)
		want := math.Sqrt(2 / float64(rows.Len())) // the square of a standard normal has the variance 2
		if err != nil || math.Abs(got[0][MSE]/want-1) > 0.35 {
			t.Errorf("%d rows: the standard errors are %v, %v; want about %v for MSE", rows.Len(), got, err, want)
		}
	}
}
