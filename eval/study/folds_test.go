package study

import (
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Leaving one of n rows out puts the mean n/(n − 1) times as far from it. So the guess has an R² of 1 − (6/5)², and an RMSE of
// 6/5 standard deviations: 6/5 √(35/12) for y, where the mean of the folds' RMSE would be 6/5 × 1.5.
func TestThePageHasPooledScoresForEachTarget(t *testing.T) {
	const text = "x,y,z\n1.5,1,100\n2.5,3,600\n3.5,2,300\n4.5,5,400\n5.5,4,200\n6.5,6,500\n"
	d := parse("six", text, datasets.Options{Targets: []string{"y", "z"}, Task: datasets.Regress})
	f := must(Run(t.Context(), Plan{Train: d, Folds: 6, Config: trainers.Config{Hidden: []int{0}}}))
	r := must(f.newReport(t.Context()))
	headline := r.headline()
	for i, want := range []string{
		"On the 6 pooled out-of-fold predictions, the RMSE of “y” is", "the constant guess 2.049 and -0.440.",
		"the RMSE of “z” is", "the constant guess 204.9 and -0.440.",
	} {
		if !strings.Contains(headline[i], want) {
			t.Errorf("got %q, want %q in it", headline[i], want)
		}
	}
	section := r.scoresSection()
	if len(section.Tables) != 3 || !strings.Contains(section.Notes[0], "pooled, since a fold has only 1 row") {
		t.Fatalf("got %+v", section)
	}
	for _, table := range section.Tables {
		for _, row := range table.Rows[1:] {
			if test, linear := row[1], row[2]; test != linear || test == "-" {
				t.Errorf("%s: the model is the linear one, but they have %v", table.Caption, row)
			}
		}
	}
}
