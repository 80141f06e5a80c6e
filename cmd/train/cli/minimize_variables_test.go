package cli

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestStartReadsWhatTheResultSpells(t *testing.T) {
	vs := variables{
		{Name: "rate", Low: 1e-5, High: 1, Log: true},
		{Name: "unit count", Low: 1, High: 9, Integer: true},
		{Name: "layers", Choices: []string{"8", "8,4", "k=2", "8,k=2"}},
		{Name: "fixed", Choices: []string{"5"}},
	}
	for choice := range vs[2].Choices {
		want := []float64{1.0 / 3, 7, float64(choice), 0}
		got, err := vs.parsePoint(vs.spell(want))
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s is read as %v, %v", vs.spell(want), got, err)
		}
	}
	for text, want := range map[string]string{
		"0.1,2,8":                          "a value for each",
		"2,2,8,5":                          "between 1e-05 and 1",
		"nan,2,8,5":                        "between 1e-05 and 1",
		"0.1,2.5,8,5":                      "not a whole number",
		"0.1,2,0,5":                        "not among the choices",
		"rate=0.1,rate=0.2":                "given twice",
		"rate=0.1,unit count=2,layer=8":    `unknown variable "layer"`,
		"rate=0.1,2,unit count=2,layers=8": `"0.1,2" is not a number`,
	} {
		if _, err := vs.parsePoint(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestAChoiceIsANumberInJSONOnlyIfNothingIsLost(t *testing.T) {
	for choice, want := range map[string]string{
		"7": "7", "1.0": "1.0", ".5": "0.5", "-1e-3": "-1e-3", "9007199254740993": "9007199254740993",
		"007": `"007"`, "nan": `"nan"`, "1e999": `"1e999"`, "0x10": `"0x10"`, "true": `"true"`,
	} {
		if got, err := json.Marshal(jsonChoice(choice)); err != nil || string(got) != want {
			t.Errorf("%s gives %s, %v", choice, got, err)
		}
	}
}
