package datasets

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestBuiltinsAreAsSummarised(t *testing.T) {
	for _, b := range Builtins() {
		d := must(Load(b.Name, Options{}))
		want := fmt.Sprintf(" %d rows, regression", d.Len())
		if d.Task() == Classify {
			want = fmt.Sprintf(" %d rows, %d inputs, %d classes", d.Len(), len(d.Inputs()), len(d.Classes()))
		}
		if !strings.HasSuffix(b.Summary, want) || d.Name() != b.Name || d.Summary().Warnings != nil {
			t.Errorf("%v: loaded %q with%s and %v", b, d.Name(), want, d.Summary())
		}
	}
	if n := must(Load("cancer", Options{})).Summary().MissingCells; n != 16 {
		t.Errorf("cancer has %d missing cells, want 16", n)
	}
	wantText(t, must(Load("../testdata/iris.csv", Options{})).Fingerprint(), must(Load("iris", Options{})).Fingerprint())
}

func TestGeneratedSetsMatchTheStudy(t *testing.T) {
	for name, file := range map[string]string{
		"xor": "xor3", "balloon": "balloon", "sigmoid": "sigmoid_train", "cosine": "cosine_train", "sine": "sine_train",
	} {
		got, want := must(Load(name, Options{})), must(Load(testenv.DataPath(t, "data", file+".csv"), Options{}))
		wantText(t, describe(got), describe(want))
		cells := func(d *Dataset) []float64 { return append(slices.Concat(rawRows(d)...), targetValues(d)...) }
		if !slices.EqualFunc(cells(got), cells(want), func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s differs from %s.csv", name, file)
		}
	}
}

func TestPublicFiles(t *testing.T) {
	for file, want := range map[string]string{
		"abalone.csv":                      "4177 8 regress",
		"digits.csv":                       "1797 61 classify",
		"diabetes.csv":                     "442 10 regress",
		"raw/iris.data":                    "150 4 classify",
		"raw/SPECT.train":                  "80 22 classify",
		"raw/breast-cancer-wisconsin.data": "699 10 classify",
	} {
		d := must(Load(testenv.DataPath(t, "data", file), Options{}))
		wantText(t, fmt.Sprint(d.Len(), len(d.Inputs()), d.Task()), want)
	}
}

func TestLoadPrefersFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("iris", []byte("a,y\n1,2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir("xor", 0o700); err != nil {
		t.Fatal(err)
	}
	wantText(t, fmt.Sprint(must(Load("iris", Options{})).Len(), must(Load("xor", Options{})).Len()), "1 8")
	_, err := Load("baloon", Options{})
	wantError(t, err, `did you mean "balloon"`)
	_, err = Load("gone.csv", Options{})
	wantError(t, err, "gone.csv: ")
}
