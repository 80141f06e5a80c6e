package trialfile

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/internal/variable"
)

func columns(texts ...string) Columns {
	c := Columns{Objectives: 1}
	for _, text := range texts {
		name, values, _ := strings.Cut(text, "=")
		v, err := variable.New(name, values)
		if err != nil {
			panic(err)
		}
		c.Variables = append(c.Variables, v)
	}
	return c
}

var usual = columns("rate=1e-6..10:log", "kind=true/0.1/=cmd/sum/größe")

func utf16(text string, order unicode.Endianness) string {
	encoded, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
	return encoded
}

func TestAFileIsReadAndAddedToAsASpreadsheetSavedIt(t *testing.T) {
	const tabs = "rate\tkind\tvalue\r\n1E-05\tTRUE\t2.5\r\n2\t0.10\t#N/A\r\n3\t'=cmd\t\r\n"
	const tabRow = "0.25\tgröße\t-1.5\r\n"
	for text, added := range map[string]string{
		"rate,kind,value\n1e-05,true,2.5\n2,0.1,NaN\n3,'=cmd,\n":                                      "0.25,größe,-1.5\n",
		"rate,kind,value\r1e-05,true,2.5\r2,0.1,NA\r3,=cmd":                                           "\r0.25,größe,-1.5\r",
		"\ufeffrate;kind;value\r\n1,00E-05;TRUE;2,5\r\n;;\r\n2;0,1;Failed\r\n3;=cmd;\r\n":             "0,25;größe;-1,5\r\n",
		"sep=;\nrate;kind;value\n1e-5;True;2.5\n\n2;.1;nan\n3;'=cmd;\n":                               "0.25;größe;-1.5\n",
		"Trials\n\nvalue,,kind,note,rate\n\"2,5\",,true,\"a,\nb\",1E-5\nNA,,0.1,\xb5m,2\n,,=cmd,,3\n": "\"-1,5\",,gr\xf6\xdfe,,\"0,25\"\n",
		"rate,kind,value\n1e-05,true,\nrate,kind,value\n1e-05,true,2.5\n# a,b,c\n2,0.1,?\n3,'=cmd,\n": "0.25,größe,-1.5\n",
		tabs:                              tabRow,
		utf16(tabs, unicode.LittleEndian): utf16(tabRow, unicode.LittleEndian)[2:],
		utf16(tabs, unicode.BigEndian):    utf16(tabRow, unicode.BigEndian)[2:],
	} {
		table, err := parse("t.csv", []byte(text), usual)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		const want = "[{[1e-05 0] [] [2.5]} {[2 1] [] [NaN]}] [[3 2]] []"
		if got := fmt.Sprint(table.Finished, table.Pending, table.Warnings); got != want {
			t.Errorf("%q: got %s", text, got)
		}
		if got := table.format([]Row{{X: []float64{0.25, 4}, Values: []float64{-1.5}}}); string(got) != added {
			t.Errorf("%q: added %q, want %q", text, got, added)
		}
	}
}

func TestDoubtsAreTold(t *testing.T) {
	const header = "rate,kind,value\n"
	for text, want := range map[string]string{
		"Rate,kind,value\n":                             `there is no column "rate" (is it "Rate"?); for a new variable, add its column`,
		"rate;kind;loss\n":                              `error: t.csv: there is no column "value" (Command.Trials)`,
		"1,sum,2\n":                                     `error: t.csv: there is no column "rate"`,
		"rate,kind,value,rate\n":                        `error: t.csv: there are two columns "rate"`,
		"rate,kind,constraint_1,value\n":                `error: t.csv: the column "constraint_1" is not expected`,
		"PK\x03\x04":                                    "error: t.csv: this is a workbook",
		header + "1,sum,2\n1,sum,2 kg\n":                `error: t.csv: line 3, column "value": "2 kg" is not a number`,
		header + "1_0,sum,2\n":                          `error: t.csv: line 2, column "rate": "1_0" is not a number`,
		header + "NaN,sum,2\n":                          `error: t.csv: line 2, column "rate": "NaN" is not a finite`,
		header + "1,,2\n":                               `error: t.csv: line 2, column "kind" is empty`,
		header + "1,sum,2,5\n":                          "error: t.csv: line 2 has 4 cells",
		header + "1,sum,\"2\n":                          "error: t.csv: line 2 opens a quote",
		"rate;kind;value\n0.5;sum;0,5\n1;sum;1,234\n":   `error: t.csv: line 3, column "value": "1,234" is ambiguous`,
		"rate;kind;value\n1;sum;1,234\n":                `line 2, column "value": "1,234" was read as 1.234`,
		"rate;kind;value\n0,5;sum;1.234\n":              `"1.234" was read as 1234`,
		header + "1,sum,\"1,234\"\n":                    `"1,234" was read as 1234`,
		header + "1,max,2\n1,0.2,2\n":                   `2 rows with a value that its variable does not take, such as "max" in line 2`,
		header + "0,sum,2\n":                            "left out 1 row with a value that a log scale cannot hold",
		header + ",,2\n":                                "left out 1 row with a value but no variables",
		"rate,kind,depth,value\n1,sum,3,2\n2,sum,4,2\n": `took "depth" for notes`,
	} {
		table, err := parse("t.csv", []byte(text), usual)
		got := fmt.Sprint("error: ", err)
		if err == nil {
			got = fmt.Sprint(table.Warnings)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestChoicesThatASpreadsheetWouldMergeStayApart(t *testing.T) {
	c := columns("python=3.1/3.10")
	var b strings.Builder
	table, _ := Read("", c)
	if err := table.WritePending(&b, [][]float64{{0}, {1}}); err != nil || b.String() != "python,value\n'3.1,\n'3.10,\n" {
		t.Errorf("got %q, %v", &b, err)
	}
	if _, err := parse("t.csv", []byte("python,value\n3.1,5\n"), c); err == nil {
		t.Error("3.1 was taken for one of them")
	}
}

func TestARowWithSomeOfItsResults(t *testing.T) {
	c := columns("x=0..9")
	c.Constraints = 1
	table, err := parse("t.csv", []byte("x,constraint_1,value\n1,,5\n2,,failed\n3,NaN,5\n"), c)
	got := fmt.Sprint(table.Finished, table.Pending, len(table.Warnings))
	if err != nil || got != "[{[2] [NaN] [NaN]} {[3] [NaN] [5]}] [[1]] 1" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestWhatIsAddedReadsBackToTheBit(t *testing.T) {
	c := columns("-x=0..1", `a,b=1.125/0.5/2/1,5/64,128/-O2/=1+1/a;b/"q"/NA/# no/'x/+3/1e3`)
	starts := []string{"", "-x;a,b;value", "value\ta,b\t-x\n", "-x;a,b;value\n0,5;2;0.5\n", "-x,\"a,b\",value\n\"0,5\",2,1\n"}
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{1.234, -12.345, 1.234e-7, 1234, 0.5}))
	rapid.Check(t, func(t *rapid.T) {
		text := []byte(rapid.SampledFrom(starts).Draw(t, "start"))
		table, _ := parse("t.csv", text, c)
		want := table.Finished
		for range 3 {
			choice := rapid.IntRange(0, len(c.Variables[1].Choices)-1).Draw(t, "choice")
			value := rapid.OneOf(number, rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1)})).Draw(t, "value")
			row := Row{X: []float64{number.Draw(t, "x") + 0, float64(choice)}, Values: []float64{value + 0}}
			want = append(want, row)
			text = append(text, table.format([]Row{row})...)
			var err error
			table, err = parse("t.csv", text, c)
			if err != nil || fmt.Sprint(table.Finished) != fmt.Sprint(want) || table.Warnings != nil {
				t.Fatalf("%s\ngave %v, %v", text, table, err)
			}
		}
	})
}
