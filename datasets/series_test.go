package datasets

import (
	"fmt"
	"slices"
	"testing"
)

func TestOnlyATargetWithATrendIsDifferenced(t *testing.T) {
	const text = "zigzag,trend\n1,1\n9,2\n2,4\n8,5\n1,7\n9,8\n2,10\n8,11\n"
	d := must(parse(text, Options{Lags: 2, Targets: []string{"zigzag", "trend"}}))
	for scaling, want := range map[Scaling]string{
		Robust:   "[trend[t-2]-trend[t-1] trend-trend[t-1]]",
		Standard: "[]",
	} {
		e := must(NewEncoder(d, scaling))
		var differences []string
		for _, f := range slices.Concat(e.Inputs, e.Targets) {
			if f.From > 0 {
				differences = append(differences, f.Name+"-"+e.Inputs[f.From-1].Name)
			}
		}
		wantText(t, fmt.Sprint(differences), want)
	}
	// The scaling is that of the changes.
	wantText(t, fmt.Sprint(must(NewEncoder(d, Robust)).Targets[1].Offset), "1.5")
}

// A row that skips or repeats a step must not be given the last values of training as its lags.
func TestNewRowsFollowOnWithinHalfAStep(t *testing.T) {
	e := must(NewEncoder(must(parse("when,y\n2020-01-01,1\n2020-01-11,2\n2020-01-21,3\n", Options{Lags: 1})), Standard))
	for date, want := range map[string]string{
		"2020-01-21": "NaN", "2020-01-25": "NaN", "2020-01-27": "3", "2020-01-31": "3",
		"2020-02-04": "3", "2020-02-06": "NaN", "2020-02-10": "NaN",
	} {
		d := must(matchText(e, "when,y\n"+date+",4\n"))
		wantText(t, fmt.Sprint(date, " ", rawRows(d)[0][1]), date+" "+want)
	}
}

func TestOnlyACountThatRisesEvenlyGoesOn(t *testing.T) {
	for middle, want := range map[float64]float64{100: 100, 100.5: 100, 102: 0, 97: 0} {
		if got := stepOf([]float64{0, middle, 200}, Feature{}).Amount; got != want {
			t.Errorf("0, %v, 200: got a step of %v, want %v", middle, got, want)
		}
	}
}
