package datasets

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// drawNumbered returns a classification set whose only input is the row's index.
func drawNumbered(t *rapid.T) *Dataset {
	y := []float64{0, 0, 1}
	for _, class := range rapid.SliceOf(rapid.IntRange(0, 4)).Draw(t, "classes") {
		y = append(y, float64(class))
	}
	x := make([][]float64, len(y))
	for i := range x {
		x[i] = []float64{float64(i)}
	}
	return must(FromRows(x, y, Classify))
}

func classCounts(d *Dataset) []int {
	counts := make([]int, len(d.Classes()))
	for _, class := range targetValues(d) {
		counts[int(class)]++
	}
	return counts
}

func wantPartition(t *rapid.T, whole *Dataset, parts ...*Dataset) {
	var rows []float64
	for _, part := range parts {
		rows = append(rows, slices.Concat(rawRows(part)...)...)
	}
	if slices.Sort(rows); !slices.Equal(rows, slices.Concat(rawRows(whole)...)) {
		t.Fatalf("the parts hold rows %v of %d", rows, whole.Len())
	}
}

func TestSplitKeepsEveryClassInTraining(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := drawNumbered(t)
		train, test, err := d.Split(rapid.Float64Range(0.001, 0.999).Draw(t, "holdout"), rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		wantPartition(t, d, train, test)
		if test.Len() == 0 || slices.Contains(classCounts(train), 0) {
			t.Fatalf("trains on %v and tests on %v", classCounts(train), classCounts(test))
		}
	})
}

func TestSplitIsStratifiedAndSeeded(t *testing.T) {
	d := must(Load("iris", Options{}))
	held := func(seed uint64) string {
		_, test, err := d.Split(0.2, seed)
		if err != nil || !slices.Equal(classCounts(test), []int{10, 10, 10}) {
			t.Fatalf("seed %d: %v, %v", seed, test, err)
		}
		return test.Fingerprint()
	}
	if first := held(0); first != held(0) || first == held(1) {
		t.Error("the split does not follow the seed")
	}
	if train, test, err := d.Split(0, 1); err != nil || train.Len() != 150 || test.Len() != 0 {
		t.Errorf("a holdout of 0 holds rows out, or fails: %v", err)
	}
}

func TestFoldsAreBalanced(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := drawNumbered(t)
		k := rapid.IntRange(2, d.Len()).Draw(t, "k")
		folds, err := d.Folds(k, rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		var tests []*Dataset
		for _, f := range folds {
			wantPartition(t, d, f.Train, f.Test)
			tests = append(tests, f.Test)
			whole := append(classCounts(d), d.Len())
			for c, n := range append(classCounts(f.Test), f.Test.Len()) {
				if n < whole[c]/k || n > (whole[c]+k-1)/k {
					t.Fatalf("a fold has %d of %d rows", n, whole[c])
				}
			}
		}
		wantPartition(t, d, tests...)
	})
}

func TestBadSplits(t *testing.T) {
	d := must(parse("a,y\n1,p\n2,q\n", Options{}))
	for holdout, want := range map[float64]string{-1: "at least 0", 1: "less than 1", math.NaN(): "NaN", 0.5: "too few rows"} {
		_, _, err := d.Split(holdout, 0)
		wantError(t, err, want)
	}
	for k, want := range map[int]string{1: "at least 2", 3: "3 folds from 2 rows"} {
		_, err := d.Folds(k, 0)
		wantError(t, err, want)
	}
	_, err := d.Subset([]int{2})
	wantError(t, err, "out of range")
}
