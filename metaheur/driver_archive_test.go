package metaheur

import (
	"math"
	"reflect"
	"slices"
	"testing"
)

func TestAnArchiveKeepsOnlyTheLeastViolation(t *testing.T) {
	var a archive
	a.add([]float64{1}, []float64{0, 0}, 2)
	a.add([]float64{2}, []float64{5, 5}, 0)
	a.add([]float64{3}, []float64{1, 1}, 1)
	want := []Solution{{X: []float64{2}, Values: []float64{5, 5}}}
	for range 2 { // the second time, the caller has changed the first result
		got := a.front(10)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v", got)
		}
		got[0].X[0], got[0].Values[0] = -1, -1
	}
}

func TestAnArchiveStaysWithinItsCapacity(t *testing.T) {
	var a archive
	for i := range 51_000 {
		a.add([]float64{0}, []float64{float64(i), -float64(i)}, 0)
	}
	a.sift()
	if len(a.X) > a.capacity() {
		t.Errorf("it holds %d points", len(a.X))
	}
}

func TestAParetoPackHoldsValuesThatCanBeSubtracted(t *testing.T) {
	p := newRun(Problem{Lower: []float64{0}, Objectives: 2}, Settings{Workers: 1}, "").NewParetoPack(1)
	p.setValues(0, []float64{math.Inf(-1), math.MaxFloat64}, 0)
	if !slices.Equal(p.Values[0], []float64{-1e150, 1e150}) {
		t.Errorf("got %v", p.Values[0])
	}
}
