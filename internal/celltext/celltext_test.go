package celltext

import "testing"

func TestKindOf(t *testing.T) {
	for want, cells := range map[Kind][]string{
		Missing:  {"", "?", "nan", "#DIV/0!", "-99"},
		Number:   {"1", "-.5", "1e3", "01", "-99.0"},
		Infinite: {"inf", "-Infinity", "1e999"},
		Word:     {"red", "1_2", "1,5", "5%"},
	} {
		for _, cell := range cells {
			if got := KindOf(cell, []string{"-99"}); got != want {
				t.Errorf("%q is of kind %d, want %d", cell, got, want)
			}
		}
	}
}

func TestAppendNumber(t *testing.T) {
	// An empty reading means that the cell is no number with that mark.
	for cell, want := range map[string]struct{ point, comma string }{
		"1,234":     {"1234", "1.234"},
		"-1,234.5":  {"-1234.5", ""},
		"1.234,5e2": {"", "1234.5e2"},
		"1'234 567": {"1234567", "1234567"},
		"0,345":     {"", "0.345"},
		"1234,567":  {"", "1234.567"},
		".5":        {".5", ""},
		"5.":        {},
		"1,23,456":  {},
		"1e":        {},
		"-":         {},
	} {
		for mark, reading := range map[Mark]string{Point: want.point, Comma: want.comma} {
			got, ok := AppendNumber([]byte("="), cell, mark)
			if string(got) != "="+reading || ok != (reading != "") {
				t.Errorf("%q with mark %d gives %q, %v; want %q", cell, mark, got, ok, "="+reading)
			}
		}
	}
}
