package plot

import (
	"strings"
	"testing"
)

func TestAFrontHasAPanelForEachPairAndALegendOfWhatIsNamed(t *testing.T) {
	for _, c := range []struct{ objectives, firstAxis, secondAxis int }{{2, 1, 1}, {3, 2, 2}, {4, 3, 3}, {7, 1, 2}} {
		labels := strings.Fields("cost mass heat drag wear time risk")[:c.objectives]
		point := []float64{1, 2, 3, 4, 5, 6, 7}[:c.objectives]
		f := Front{
			Labels: labels, Sets: []PointSet{{DotsOf(Color(0), 2, "a<b"), [][]float64{point}}},
			Marked: point, MarkedName: "compromise", ReferenceName: "true front",
		}
		svg, err := f.Draw("title", 520).SVG()
		if err != nil {
			t.Fatal(err)
		}
		want := map[string]int{"cost": c.firstAxis, "mass": c.secondAxis, "a&lt;b": 1, "compromise": 1, "title": 1, "true front": 0}
		for text, n := range want {
			if got := strings.Count(string(svg), ">"+text+"<"); got != n {
				t.Errorf("%d objectives: %q is there %d times, want %d", c.objectives, text, got, n)
			}
		}
	}
}

func TestTheAxesOfAFrontHoldAllThatIsDrawn(t *testing.T) {
	f := Front{
		Labels: []string{"a", "b"}, Sets: []PointSet{{Points: [][]float64{{2, 30}}}},
		Reference: [][]float64{{0, 20}}, Marked: []float64{4, 10},
	}
	if a, b := f.axis(0).Scale.At(2), f.axis(1).Scale.At(20); a != 0.5 || b != 0.5 {
		t.Errorf("the middle values are at %v and %v", a, b)
	}
}
