package datasets

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func TestARFFIsReadAsWekaDoes(t *testing.T) {
	for name, c := range map[string]struct{ attribute, rows, want, warning string }{
		"case":       {"{bat,bAt,bit}", "1,bat\n2,bAt\n3,bit", `["bAt" "bat" "bit"]`, ""},
		"numbers":    {"{1,1.0,01}", "1,1\n2,1.0\n3,01", `["01" "1" "1.0"]`, ""},
		"padding":    {"{'abc ',abc}", "1,'abc '\n2,abc", `["abc" "abc "]`, ""},
		"comments":   {"{p,q} % two", "1,p % checked\n2,q%so\n3,p", `["p" "q"]`, ""},
		"escapes":    {`{'a\tb',atb,'\101\%'}`, `1,'a\tb'` + "\n2,atb\n" + `3,"A%"`, `["A%" "a\tb" "atb"]`, ""},
		"spaces":     {"{p q}", "{0 1}\n{0 2, 1 q}\n3 p", `["p" "q"]`, ""},
		"NA":         {"{NA,EU,'?'}", "1,NA\n2,EU\n3,'?'\n4,?", `["?" "EU" "NA"]`, ""},
		"string":     {"string", "1,NA\n2,EU\n3,?", `["EU" "NA"]`, ""},
		"undeclared": {"{p,q}", "1,p\n2,z\n3,NA", `["p" "z"]`, `line 6, column "y": "z" is not among the declared`},
		"weights":    {"{p,q}", "1,p,{2}\n{0 2,1 q},{3}", `["p" "q"]`, "line 5 gives its row a weight"},
		"unquoted":   {"{very low, high}", "1, very low\n2, high\n,high", `["high" "very low"]`, ""},
		"percent":    {"{50%,60%}", "1,50%\n2,60% % note", `["50%" "60%"]`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := must(parse("@relation r\n@attribute x real\n@attribute y "+c.attribute+"\n@data\n"+c.rows, Options{}))
			wantText(t, fmt.Sprintf("%q", d.Classes()), c.want)
			wantWarning(t, d, c.warning)
		})
	}
}

func TestADeclaredCategoryIsNotLostInSilence(t *testing.T) {
	const arff = "@relation r\n@attribute region {NA,EU}\n@attribute y real\n@data\nNA,1.5\nEU,2.5\nNA,3.5\nEU,4.5\n"
	enc := must(NewEncoder(must(parse(arff, Options{})), 0))
	wantWarning(t, must(enc.Read(strings.NewReader(arff), "same.arff", Options{})), "")
	const csv = "region,y\nNA,1\nEU,2\n"
	wantText(t, fmt.Sprint(rawRows(must(enc.Read(strings.NewReader(csv), "new.csv", Options{})))), "[[1] [0]]")
	enc.Format.Edition = 2
	wantWarning(t, must(enc.Read(strings.NewReader(csv), "new.csv", Options{})), `has a category "NA"`)
}

func TestFormatsNameTheirTargets(t *testing.T) {
	const keel = "@relation r\n@attribute k {p,q}\n@attribute a real[0,9]\n@attribute b integer [0, 9]\n@input a\n@output k\n@data\np,1,2\nq,3,4\n"
	for text, want := range map[string]string{
		keel: "2 [a] [k] classify [p q]",
		"\n" + strings.Repeat("% note\n", 900) + keel:   "2 [a] [k] classify [p q]",
		strings.Repeat("-1 1:.5 2:3\n+1 1:.7 2:1\n", 3): "6 [x1 x2] [y] classify [-1 +1]",
		"1.5 1:15 2:30\n2.5 1:20 2:45\n":                "2 [x1 x2] [y] regress []",
		"1.5 10:30\n2.5 11:45\n":                        "2 [column2] [column1] regress []",
		"2 2\n" + strings.Repeat("1 2 .5\n3 4 .7\n", 4): "8 [column1 column2] [column3] regress []",
		"a b\tc\ty\nlot 1 x\t1\t.5\nlot 2 x\t2\t.7\n":   "2 [a b c] [y] regress []",
	} {
		wantText(t, describe(must(parse(text, Options{}))), want)
	}
	wantText(t, describe(must(parse(keel, Options{Targets: []string{"b"}}))), "2 [k a] [b] regress []")

	e := must(NewEncoder(must(parse("1.5 1:1 2:2 3:3\n2.5 1:2 3:1\n", Options{})), Standard))
	for text, want := range map[string]string{"2:7\n": "[[0 7 0]]", "1 0:5 1:7 9:1\n1\n": "[[7 0 0] [0 0 0]]"} {
		rows, _, err := scanText(e, text)
		wantText(t, fmt.Sprint(rows, err, rawRows(must(matchText(e, text)))), want+" <nil> "+want)
	}
	_, err := parse("1 1:.5\n2 1:.5 1:.7\n", Options{})
	wantError(t, err, "line 2 has an index twice")
}

// book returns a workbook with the given rows. A text that starts with = is a formula without a value.
func book(merged []string, rows ...[]any) string {
	f := excelize.NewFile()
	for i, row := range rows {
		for j, cell := range row {
			at := fmt.Sprintf("%c%d", 'A'+j, i+1)
			if text, _ := cell.(string); strings.HasPrefix(text, "=") {
				_ = f.SetCellFormula("Sheet1", at, text[1:])
			} else {
				_ = f.SetCellValue("Sheet1", at, cell)
			}
		}
	}
	for _, ref := range merged {
		_ = f.MergeCell("Sheet1", ref[:2], ref[3:])
	}
	b, _ := f.WriteToBuffer()
	return b.String()
}

func TestWorkbookDeclarations(t *testing.T) {
	booleans := book(nil, []any{"a", "y"}, []any{true, false}, []any{false, true})
	wantText(t, describe(must(parse(booleans, Options{}))), "2 [a] [y] classify [FALSE TRUE]")
	for _, text := range []string{"a,y\nFalse,True\nTrue,False\n", "a,y\n0,1\n1,0\n"} {
		e := must(NewEncoder(must(parse(text, Options{Task: Classify})), Standard))
		d := must(matchText(e, booleans))
		rows, _, err := scanText(e, booleans)
		wantText(t, fmt.Sprint(rawRows(d), targetValues(d), rows, err), "[[1] [0]] [0 1] [[1] [0]] <nil>")
	}

	merged := must(parse(book([]string{"A1:C1", "A3:A4", "A5:A6", "B6:C6"},
		[]any{"The sites"}, []any{"site", "a", "y"}, []any{"north", 1, 0.5}, []any{nil, 2, 1.5}, []any{"south", 3, 2.5}, []any{nil, 4}), Options{}))
	wantText(t, fmt.Sprint(merged.Inputs(), rawRows(merged), targetValues(merged)), "[site a] [[0 1] [0 2] [1 3] [1 4]] [0.5 1.5 2.5 4]")

	formulas := book(nil, []any{1, 2.5, "=A1+B1"}, []any{3, 4.5, "=A2+B2"})
	_, err := parse(formulas, Options{})
	wantError(t, err, "formulas with no stored value, such as that in C1")
	wantWarning(t, must(parse(formulas, Options{Targets: []string{"2"}})), "such as that in C1, count as missing")
}

func TestScannedTextIsAsTheAuthorSawIt(t *testing.T) {
	e := must(NewEncoder(must(parse("a,y\n1,2.5\n2,3.5\n", Options{})), Standard))
	for text, want := range map[string]string{
		"id;a;b\n007;1.234,5;1 000\n": "007|1.234,5|1 000",
		book(nil, []any{"id", "a", "b"}, []any{true, 1.5, time.Date(2020, 1, 31, 0, 0, 0, 0, time.UTC)}): "TRUE|1.5|2020-01-31",
	} {
		s, err := e.Scan(strings.NewReader(text), "new", Options{})
		if err != nil || s.Next(make([]float64, 1)) != nil {
			t.Fatal("cannot scan: ", err)
		}
		wantText(t, s.Text(0)+"|"+s.Text(1)+"|"+s.Text(2), want)
	}
}
