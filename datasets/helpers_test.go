package datasets

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// must unwraps a result that the test needs in order to go on.
func must[T *Table | *Dataset | *Encoder](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func parse(text string, o Options) (*Dataset, error) {
	t, err := Read(strings.NewReader(text), "f.csv", o)
	if err != nil {
		return nil, err
	}
	return New(t, o)
}

func rawRows(d *Dataset) [][]float64 {
	rows := make([][]float64, d.Len())
	for i := range rows {
		rows[i] = make([]float64, len(d.Inputs()))
		d.Row(rows[i], i)
	}
	return rows
}

func targetValues(d *Dataset) []float64 {
	y := make([]float64, d.Len())
	for i := range y {
		y[i] = d.Target(i, 0)
	}
	return y
}

func describe(d *Dataset) string {
	return fmt.Sprint(d.Len(), d.Inputs(), d.Targets(), d.Task(), d.Classes())
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// wantError checks that err is one line that holds every part.
func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Errorf("error = %v, want one line with %q", err, part)
		}
	}
}

// wantWarning checks that a warning holds part or, if that is empty, that there are none.
func wantWarning(t *testing.T, d *Dataset, part string) {
	t.Helper()
	if w := strings.Join(d.Summary().Warnings, "\n"); (w == "") != (part == "") || !strings.Contains(w, part) {
		t.Errorf("warnings = %q, want %q", w, part)
	}
}
