package variable

import (
	"reflect"
	"strings"
	"testing"
)

func parse(text string) (Spec, error) {
	name, values, err := Cut(text, nil)
	if err != nil {
		return Spec{}, err
	}
	return New(name, values)
}

func TestParse(t *testing.T) {
	for text, want := range map[string]Spec{
		"age=7..28":          {Name: "age", Text: "7..28", Low: 7, High: 28, WholeBounds: true},
		"age=7.0..28.0":      {Name: "age", Text: "7.0..28.0", Low: 7, High: 28},
		"n=-3..9:int":        {Name: "n", Text: "-3..9:int", Low: -3, High: 9, Integer: true, WholeBounds: true},
		"rate=1e-5..1:log":   {Name: "rate", Text: "1e-5..1:log", Low: 1e-5, High: 1, Log: true},
		"n=1..512:log:int":   {Name: "n", Text: "1..512:log:int", Low: 1, High: 512, Integer: true, Log: true, WholeBounds: true},
		"fly ash = 0 .. 1.5": {Name: "fly ash", Text: "0 .. 1.5", High: 1.5},
		"kind=a/b c/ d":      {Name: "kind", Text: "a/b c/ d", Choices: []string{"a", "b c", "d"}},
		"x=5":                {Name: "x", Text: "5", Choices: []string{"5"}},
		"x=a=b":              {Name: "x", Text: "a=b", Choices: []string{"a=b"}},
		"`a=b`=5":            {Name: "a=b", Text: "5", Choices: []string{"5"}},
		`"it's" = 5`:         {Name: "it's", Text: "5", Choices: []string{"5"}},
		"x=a..b/c":           {Name: "x", Text: "a..b/c", Choices: []string{"a..b", "c"}},
	} {
		got, err := parse(text)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("parse(%q) = %+v, %v; want %+v", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"x":               "want NAME=",
		"=5":              "want NAME=",
		"x=":              "must follow",
		"x=9..1":          "reversed",
		"x=3..3":          "empty",
		"x=1..":           "both its ends",
		"x=..1":           "both its ends",
		"x=0...5":         "two dots",
		"x=NaN..1":        "finite",
		"x=0..inf":        "finite",
		"x=0..1e999":      "finite",
		"x=0,5..1":        "finite",
		"x=1..5/7":        "finite",
		"x=1..2..3":       "finite",
		"x=-1e308..1e308": "too wide",
		"x=0..1:log":      "above 0",
		"x=0.2..0.8:int":  "no whole number",
		"x=1..9:float":    ":int or :log",
		"x=5:int":         "only to a range",
		"x=a//b":          "empty",
		"x=a/b/a":         "twice",
	} {
		_, err := parse(text)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), text) {
			t.Errorf("parse(%q): error %v, want one with the text and %q", text, err, want)
		}
	}
}

func TestCutPrefersTheLongestKnownName(t *testing.T) {
	known := []string{"a", "a=b", "'q'"}
	for text, want := range map[string][2]string{
		"a=b=1..2": {"a=b", "1..2"},
		"a=b":      {"a", "b"},
		"'q'=1":    {"'q'", "1"},
		"'a'=b=1":  {"a", "b=1"},
		"ab=1":     {"ab", "1"},
	} {
		name, values, err := Cut(text, known)
		if err != nil || [2]string{name, values} != want {
			t.Errorf("Cut(%q) = %q, %q, %v; want %q", text, name, values, err, want)
		}
	}
}
