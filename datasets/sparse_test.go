package datasets

import (
	"fmt"
	"strings"
	"testing"
)

// sparseText returns a LIBSVM file with a value at each of the indices.
func sparseText(indices ...int) string {
	var text strings.Builder
	for i := range 6 {
		fmt.Fprint(&text, i%2)
		for _, index := range indices {
			fmt.Fprintf(&text, " %d:%d.5", index, i*i)
		}
		text.WriteString("\n")
	}
	return text.String()
}

func TestLIBSVMOfAnotherBaseIsRefused(t *testing.T) {
	const refused, doubted = "seems to be zero-based", "if one file is zero-based"
	for _, c := range []struct {
		trained, used []int
		drop          []string
		want          string
	}{
		{[]int{1, 2, 3}, []int{0, 1, 2}, nil, refused},
		{[]int{0, 1, 2}, []int{1, 2, 3}, nil, refused},
		{[]int{0, 1, 2}, []int{1, 2, 3}, []string{"x0"}, refused},
		{[]int{1, 2, 3}, []int{0, 1, 2}, []string{"x3"}, refused},
		{[]int{1, 2, 3}, []int{0, 1, 2, 3}, nil, doubted},
		{[]int{0, 1, 2}, []int{1, 2}, []string{"x2"}, doubted},
		{[]int{1, 2, 3}, []int{1, 2}, nil, ""},
		{[]int{1, 2, 3}, []int{2, 3, 4}, nil, ""},
		{[]int{0, 1, 2}, []int{0, 1}, []string{"x0"}, ""},
	} {
		e := must(NewEncoder(must(parse(sparseText(c.trained...), Options{Drop: c.drop})), Standard))
		text := sparseText(c.used...)
		outcome := func(d *Dataset, err error) string {
			if err != nil {
				return err.Error()
			}
			return strings.Join(d.Summary().Warnings, "\n")
		}
		_, warnings, err := scanText(e, text)
		for way, got := range map[string]string{
			"Match": outcome(e.Match(must(Read(strings.NewReader(text), "f", Options{})))),
			"Read":  outcome(e.Read(strings.NewReader(text), "f", Options{})),
			"Scan":  fmt.Sprint(warnings, err),
		} {
			if !strings.Contains(got, c.want) || strings.Count(got, "zero-based") != min(len(c.want), 1) {
				t.Errorf("%s of %v after %v without %v: got %q, want %q", way, c.used, c.trained, c.drop, got, c.want)
			}
		}
	}
}

func TestMultiLabelLIBSVMIsRefused(t *testing.T) {
	for text, line := range map[string]string{
		strings.Repeat("1,3 2:0.5\n", 9):                  "line 1 ",
		"1 1:1\n2,3\n0,1\n":                               "line 2 ",
		"1 1:1\n" + strings.Repeat("0,2,3 1:1 4:1\n", 9):  "line 2 ",
		strings.Repeat("1 2:0.5\n", 1000) + "1,3 2:0.5\n": "line 1001 ",
	} {
		_, err := parse(text, Options{})
		wantError(t, err, line, "multi-label LIBSVM")
	}
	times := must(parse("1,20200101 10:30\n2,20200102 11:30\n3,20200103 12:45\n", Options{}))
	wantText(t, fmt.Sprint(times.Inputs()), "[column2]")
}
