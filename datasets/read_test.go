package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestInference(t *testing.T) {
	for name, c := range map[string]struct {
		text          string
		o             Options
		want, warning string
	}{
		"header":           {text: "a,b,y\n1,2,p\n3,4,q\n", want: "2 [a b] [y] classify [p q]"},
		"no header":        {text: "1,2,p\n3,4,q\n", want: "2 [column1 column2] [column3] classify [p q]"},
		"all numbers":      {text: "1,2.5\n3,4\n", want: "2 [column1] [column2] regress []"},
		"all text":         {text: "hue,y\nred,p\nblue,q\nred,q\n", want: "3 [hue] [y] classify [p q]"},
		"text, no header":  {text: "red,p\nblue,q\nred,p\n", want: "3 [column1] [column2] classify [p q]"},
		"unnamed index":    {text: ",a,y\n0,1,p\n1,2,q\n", want: "2 [column1 a] [y] classify [p q]"},
		"years as names":   {text: "2019,2020,y\n1,2,.5\n3,4,.7\n", want: "2 [2019 2020] [y] regress []", warning: "Options.Header = NoHeader"},
		"pandas names":     {text: "0,1,2\n.1,.2,.5\n3,4,.7\n", want: "2 [0 1] [2] regress []", warning: "Options.Header = NoHeader"},
		"forced header":    {text: "7,8\n1,2\n3,4\n", o: Options{Header: WithHeader}, want: "2 [7] [8] regress []"},
		"spaces and marks": {text: "\ufeffa , y\r\n1, p\r\n \r\n2 ,q\r\n", want: "2 [a] [y] classify [p q]"},
		"spelled labels":   {text: "a,y\n" + strings.Repeat("1,10\n2,01\n3,2\n", 3), want: "9 [a] [y] classify [01 2 10]", warning: "Options.Task"},
		"respelled label":  {text: "a,y\n1,1\n2,1.0\n3,2\n", o: Options{Task: Classify}, want: "3 [a] [y] classify [1 2]", warning: `"1.0"`},
		"rare whole":       {text: "a,y\n1,1\n1,1\n1,1\n1,2\n1,2\n", want: "5 [a] [y] regress []"},
		"forced regress":   {text: "a,y\n" + strings.Repeat("1,0\n2,1\n", 3), o: Options{Task: Regress}, want: "6 [a] [y] regress []"},
		"several targets":  {text: "a,u,v\n1,2,3\n", o: Options{Targets: []string{"v", "2"}}, want: "1 [a] [v u] regress []"},
		"last dropped":     {text: "a,y,z\n1,p,inf\n2,q,1\n", o: Options{Drop: []string{"z"}}, want: "2 [a] [y] classify [p q]"},
		"few levels":       {text: "a,y\n" + strings.Repeat("1,2\n1,3\n1,5more\n", 2), want: "6 [a] [y] classify [2 3 5more]"},
		"named categories": {text: "a,y\n1,2\n1,x\n1,03\n", o: Options{Categorical: []string{"y"}}, want: "3 [a] [y] classify [2 03 x]"},
		"empty input":      {text: "a,b,y\n1,,p\n2,,q\n", want: "2 [a] [y] classify [p q]", warning: `empty column ("b")`},
	} {
		t.Run(name, func(t *testing.T) {
			d := must(parse(c.text, c.o))
			wantText(t, describe(d), c.want)
			wantWarning(t, d, c.warning)
		})
	}
}

func TestMissingValues(t *testing.T) {
	d := must(parse("a,b,y\n1,u,p\n?,,q\nNaN,NA,p\n-99,v,q\n,u,\n", Options{Missing: []string{"-99"}}))
	wantText(t, fmt.Sprint(rawRows(d), d.Summary()), "[[1 0] [NaN NaN] [NaN NaN] [NaN 1]] {5 1 5 [] []}")
}

func TestBadFiles(t *testing.T) {
	const good = "size,y\n1,p\n2,q\n"
	gaps := "a,y\n"
	for i := range 20 {
		gaps += fmt.Sprintf("%d.5,p\ngap,q\ngap,q\n", i)
	}
	for name, c := range map[string]struct {
		text string
		o    Options
		want string
	}{
		"empty":         {text: "\n", want: "empty"},
		"header only":   {text: "a,y\n", want: "no data rows"},
		"ragged":        {text: good + "\n3\n", want: "line 5 has 1 cell, but the first row has 2"},
		"open quote":    {text: good + "\"3,p\n", want: "line 4"},
		"duplicate":     {text: "a,a,y\n1,2,3\n", want: `both named "a"`},
		"one class":     {text: "a,y\n1,p\n2,p\n", want: "only one class"},
		"one column":    {text: "a:y\n1:2\n", want: "only one column"},
		"no labels":     {text: "a,y\n1,\n", want: "no row has a value"},
		"stray word":    {text: good + "oops,p\n", want: `line 4, column "size": "oops" is not a number (use Options.Missing if it marks a missing value, or Options.Categorical`},
		"stray first":   {text: "1.5,oops,2\n1,2,3\n4,5,6\n", want: "Options.Header = WithHeader"},
		"stray target":  {text: "a,y\n" + strings.Repeat("1,0\n2,1\n", 20) + "1,x\n2,x\n", want: "line 42"},
		"mostly gaps":   {text: gaps, want: `"gap" is not a number`},
		"infinity":      {text: good + strings.Repeat("-inf,p\n", 9), want: `"-inf" is not a finite number`},
		"overflow":      {text: good + "1e999,p\n", want: "not a finite number"},
		"unknown":       {good, Options{Targets: []string{"sise"}}, `did you mean "size"`},
		"number":        {good, Options{Drop: []string{"3"}}, "no column 3"},
		"no inputs":     {good, Options{Drop: []string{"1"}}, "no inputs"},
		"drop target":   {good, Options{Drop: []string{"y"}, Targets: []string{"y"}}, "both a target and dropped"},
		"regress text":  {good, Options{Task: Regress}, `line 2, column "y"`},
		"two for class": {"a,b,c\n1,2,3\n", Options{Task: Classify, Targets: []string{"b", "c"}}, "one target"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := parse(c.text, c.o)
			wantError(t, err, "f.csv: ", c.want)
		})
	}
}

func TestHandMadeTables(t *testing.T) {
	y := TextColumn("y", []string{"q", "p", "?"})
	x := Column{Name: "x", Values: []float64{1, 0, 1}, Categories: []string{"v", "u", "unused"}}
	d := must(New(&Table{Columns: []Column{x, y}}, Options{}))
	wantText(t, fmt.Sprint(describe(d), rawRows(d), targetValues(d)), "2 [x] [y] classify [p q][[0] [1]] [1 0]")

	for want, bad := range map[string]Column{
		"has 3 values":   {Values: []float64{1}},
		"finite":         {Values: []float64{1, math.Inf(1), 2}},
		"category index": {Values: []float64{0, 1, 0}, Categories: []string{"u"}},
	} {
		_, err := New(&Table{Name: "mine", Columns: []Column{bad, y}}, Options{})
		wantError(t, err, "mine: ", want)
	}
}

func TestHandMadeTablesTakeMissingSpellings(t *testing.T) {
	table := &Table{Columns: []Column{
		{Name: "a", Values: []float64{1, -99, 3, 4}},
		TextColumn("hue", []string{"red", "blue", "none", "red"}),
		TextColumn("y", []string{"p", "q", "p", "none"}),
	}}
	d := must(New(table, Options{Missing: []string{"-99.0", "none"}}))
	wantText(t, fmt.Sprint(rawRows(d), d.Classes()), "[[1 1] [NaN 0] [3 NaN]] [p q]")
	wantText(t, fmt.Sprint(table.Columns[0].Values), "[1 -99 3 4]")

	e := must(NewEncoder(d, Standard))
	wantText(t, fmt.Sprint(rawRows(must(e.Match(table)))), "[[1 1] [NaN 0] [3 NaN] [4 1]]")
	rows, _, err := scanText(e, "a,hue\nnone,red\n")
	wantText(t, fmt.Sprint(rows, err), "[[NaN 1]] <nil>")
}

func TestFromRows(t *testing.T) {
	x, y := [][]float64{{1, 2}, {3, 4}}, []float64{7, 5}
	d := must(FromRows(x, y, Classify))
	x[0][0], y[0] = 0, 0
	wantText(t, fmt.Sprint(describe(d), rawRows(d), targetValues(d)), "2 [x1 x2] [y] classify [5 7][[1 2] [3 4]] [1 0]")
	_, err := FromRows([][]float64{{1, 2}, {3}}, y, Auto)
	wantError(t, err, "x[1]")
	_, err = FromRows(x, nil, Auto)
	wantError(t, err, "y has 0")
}

func TestFingerprint(t *testing.T) {
	const text = "a,b,y\n1.5,u,p\n?,v,q\n"
	d := must(parse(text, Options{}))
	wantText(t, d.Fingerprint(), "0725ac9e75597edff18eaed8fb7612e72939405034787b31c4463ee06b3466b3")
	for _, other := range []*Dataset{
		must(d.Subset([]int{1, 0})),
		must(parse(strings.Replace(text, "1.5", "1.6", 1), Options{})),
		must(parse(strings.Replace(text, "v", "w", 1), Options{})),
		must(parse(strings.Replace(text, "a", "c", 1), Options{})),
	} {
		if other.Fingerprint() == d.Fingerprint() {
			t.Errorf("%v has the same fingerprint", rawRows(other))
		}
	}
}

func BenchmarkLoadMillionRows(b *testing.B) {
	path := filepath.Join(b.TempDir(), "big.csv")
	var block []byte
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10_000 {
		for range 21 {
			block = append(strconv.AppendFloat(block, rng.NormFloat64(), 'f', 6, 64), ',')
		}
		block[len(block)-1] = '\n'
	}
	f, err := os.Create(path)
	for i := 0; i < 100 && err == nil; i++ {
		_, err = f.Write(block)
	}
	if err != nil || f.Close() != nil {
		b.Fatal("cannot write the file: ", err)
	}
	for b.Loop() {
		if n := must(Load(path, Options{})).Len(); n != 1_000_000 {
			b.Fatalf("read %d rows", n)
		}
	}
}
