package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// drawRows returns lines of three inputs, each with so many levels, and a target.
func drawRows(n, levels int, seed uint64) string {
	rnd := rand.New(rand.NewPCG(seed, 2))
	var text strings.Builder
	for range n {
		fmt.Fprintf(&text, "%d.5,%d.5,%d.5,%v\n", rnd.IntN(levels), rnd.IntN(levels), rnd.IntN(levels), rnd.Float64())
	}
	return text.String()
}

func TestOnlyUnlikelyRepeatsGetAWarning(t *testing.T) {
	measured := drawRows(100, 1000, 1)
	for name, test := range map[string]struct {
		rows  string
		split datasets.Splitting
		want  bool
	}{
		"distinct":            {rows: measured},
		"copies":              {rows: measured + measured, want: true},
		"a few copies":        {rows: drawRows(400, 1000, 2) + drawRows(10, 1000, 2)},
		"few discrete inputs": {rows: drawRows(200, 4, 1)},
		"one repeated point":  {rows: drawRows(400, 1000, 1) + strings.Repeat("0,0,0,0.5\n1,2,3,0.5\n3,1,2,0.5\n2,3,1,0.5\n", 20)},
		"in time":             {rows: measured + measured, split: datasets.SplitByTime},
	} {
		d := parse(name, "a,b,c,y\n"+test.rows, datasets.Options{Split: test.split})
		for _, p := range []Plan{heldOut(d, brief), {Train: d, Folds: 3, Config: brief}} {
			f := must(Run(t.Context(), p))
			warns := strings.Contains(strings.Join(f.Warnings, "\n"), "same inputs as a training row")
			if warns != test.want || (len(warning.Without(f.Diagnostics, warning.PoorFit)) == 1) != test.want {
				t.Errorf("%s, %d folds: got %q", name, p.Folds, f.Warnings)
			}
		}
	}
}

// The second table numbers its categories otherwise, since it has one more.
func TestRepeatsInASecondTableAreCountedAndScoredApart(t *testing.T) {
	const header = "kind,a,b,c,y\n"
	ofKind := func(kind, rows string) string {
		return kind + strings.ReplaceAll(strings.TrimSpace(rows), "\n", "\n"+kind) + "\n"
	}
	train := parse("train", header+ofKind("p,", drawRows(50, 1000, 1))+ofKind("q,", drawRows(50, 1000, 2)), datasets.Options{})
	fresh := ofKind("new,", drawRows(15, 1000, 3)) + ofKind("q,", drawRows(15, 1000, 1))
	test := parse("test", header+fresh+ofKind("p,", drawRows(20, 1000, 1)), datasets.Options{})
	f := must(Run(t.Context(), Plan{Train: train, Test: test, Config: brief}))
	rmse := must(eval.Score(f.Model, parse("fresh", header+fresh, datasets.Options{})))[eval.RMSE]
	want := fmt.Sprintf("20 of the 50 test rows have the same inputs as a training row, so the test scores may be too good for new cases "+
		"(on the other 30 the RMSE is %.4g); remove them from one of the tables", rmse)
	if len(f.Diagnostics) != 1 || f.Diagnostics[0].Message != want {
		t.Errorf("got %v, want %q", f.Diagnostics, want)
	}
}

func TestEqualCellsHashAlike(t *testing.T) {
	if numeric.HashRow([]float64{0, math.NaN()}) != numeric.HashRow([]float64{math.Copysign(0, -1), -math.NaN()}) {
		t.Error("the sign of 0 or of a missing value counts")
	}
	if numeric.HashRow([]float64{1, 2}) == numeric.HashRow([]float64{2, 1}) {
		t.Error("the order does not count")
	}
}

func TestASampleFindsTheRepeatsOfALongTable(t *testing.T) {
	distinct := drawRows(60_000, 1e6, 1)
	for want, rows := range map[bool]string{false: distinct, true: distinct + drawRows(6000, 1e6, 1)} {
		train, test, err := parse("long", "a,b,c,y\n"+rows, datasets.Options{}).Split(0.25, 1)
		if err != nil {
			t.Fatal(err)
		}
		count := countRepeats([]datasets.Fold{{Train: train, Test: test}})
		if wasCounted := count.rows > 0; count.isMany() != want || wasCounted != want {
			t.Errorf("with copies %v, %d of %d rows are repeats", want, count.repeats, count.rows)
		}
	}
}
