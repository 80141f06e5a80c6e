package datasets_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// Each row holds the number of its own line, in a file with a title, gaps, cells of two lines, and rows without a target.
func TestRowsKnowTheirLinesInLongFiles(t *testing.T) {
	var text strings.Builder
	text.WriteString("# an export\nline,note,y\n")
	for line := 3; line < 30_000; line++ {
		switch {
		case line%997 == 0:
			text.WriteString("\n")
		case line%499 == 0:
			fmt.Fprintf(&text, "%d,\"two\nlines\",%d.5\n", line, line%7)
			line++
		case line%50 == 0:
			fmt.Fprintf(&text, "%d,b,\n", line)
		default:
			fmt.Fprintf(&text, "%d,a,%d.5\n", line, line%7)
		}
	}
	o := datasets.Options{Keep: []string{"line"}}
	table, err := datasets.Read(strings.NewReader(text.String()), "t", o)
	if err != nil {
		t.Fatal(err)
	}
	d, err := datasets.New(table, o)
	if err != nil {
		t.Fatal(err)
	}
	_, test, _ := d.Split(0.5, 1)
	raw := make([]float64, 2)
	for i := range test.Len() {
		test.Row(raw, i)
		if test.Line(i) != int(raw[0]) {
			t.Fatalf("the row on line %v is said to be on line %d", raw[0], test.Line(i))
		}
	}
}

func TestWithInputs(t *testing.T) {
	d, err := datasets.Load("iris", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	all := d.Inputs()
	fewer, err := d.WithInputs([]string{all[3], all[1]})
	if err != nil || !slices.Equal(fewer.Inputs(), []string{all[1], all[3]}) || len(d.Inputs()) != 4 {
		t.Errorf("got %v, %v", fewer, err)
	}
	for _, names := range [][]string{nil, {"petals"}} {
		if _, err := d.WithInputs(names); err == nil {
			t.Errorf("%q gave no error", names)
		}
	}
}
