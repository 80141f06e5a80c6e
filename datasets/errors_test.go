package datasets

import (
	"bytes"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestOptionErrors(t *testing.T) {
	const good = "a,b,y\n1,2,p\n3,4,q\n"
	for name, c := range map[string]struct {
		text string
		o    Options
		want string
	}{
		"separator":       {good, Options{Separator: "::"}, "Options.Separator"},
		"encoding":        {good, Options{Encoding: "klingon"}, "Options.Encoding"},
		"negative skip":   {good, Options{Skip: -1}, "Options.Skip"},
		"skip to the end": {good, Options{Skip: 3}, "Options.Skip"},
		"skip past it":    {good, Options{Skip: 4}, "Options.Skip"},
		"skip a sheet":    {workbook(t, good), Options{Skip: 9}, "Options.Skip"},
		"sheet":           {workbook(t, good), Options{Sheet: "other"}, "Options.Sheet"},
		"header":          {good, Options{Header: 3}, "Options.Header"},
		"decimal":         {good, Options{Decimal: -1}, "Options.Decimal"},
		"target":          {good, Options{Targets: []string{"z"}}, "Options.Targets"},
		"only targets":    {good, Options{Targets: []string{"a", "b", "y"}}, "Options.Targets"},
		"two for class":   {good, Options{Targets: []string{"a", "y"}, Task: Classify}, "Options.Targets"},
		"drop":            {good, Options{Drop: []string{"4"}}, "Options.Drop"},
		"drop the inputs": {good, Options{Drop: []string{"a", "b"}}, "Options.Drop"},
		"drop the target": {good, Options{Drop: []string{"y"}, Targets: []string{"y"}}, "Options.Drop"},
		"keep":            {good, Options{Keep: []string{"all", "z"}}, "Options.Keep"},
		"categorical":     {good, Options{Categorical: []string{"z"}}, "Options.Categorical"},
		"task":            {good, Options{Task: 7}, "Options.Task"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := parse(c.text, c.o)
			wantError(t, err, "f.csv: ", c.want)
			got, ok := errors.AsType[*OptionError](err)
			if !ok || got.Option != c.want {
				t.Errorf("error = %#v, want an OptionError for %s", err, c.want)
			}
		})
	}
}

// errorOf drops the result of a call.
func errorOf[T any](_ T, err error) error { return err }

func TestCellErrors(t *testing.T) {
	read := func(text string) error { return errorOf(parse(text, Options{})) }
	match := func(text string) error { return errorOf(matchText(shopEncoder(), text)) }
	scan := func(text string) error {
		_, _, err := scanText(shopEncoder(), text)
		return err
	}
	path := filepath.Join(t.TempDir(), "stray.csv")
	if err := os.WriteFile(path, []byte("a,y\n1,p\n2,q\noops,p\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	handMade := &Table{Name: "mine", Columns: []Column{
		TextColumn("price", []string{"1", "cheap", "3"}),
		TextColumn("doors", []string{"4", "02", "4"}),
		TextColumn("sold", []string{"yes", "no", "no"}),
	}}
	infinite := mat.NewDense(2, 2, []float64{1, 2, 3, math.Inf(-1)})

	for name, c := range map[string]struct {
		err  error
		want CellError
	}{
		"Load":        {errorOf(Load(path, Options{})), CellError{File: path, Line: 4, Column: "a", Text: "oops"}},
		"infinity":    {read("a,y\n1,p\ninf,q\n"), CellError{File: "f.csv", Line: 3, Column: "a", Text: "inf"}},
		"amount":      {read("a,y\n5%,p\n$7,q\n"), CellError{File: "f.csv", Line: 2, Column: "a", Text: "5%"}},
		"short row":   {read("a,y\n1,p\n2,q\n3\n"), CellError{File: "f.csv", Line: 4}},
		"open quote":  {read("a,y\n1,p\n\"2,q\n"), CellError{File: "f.csv", Line: 3}},
		"sparse row":  {read(cleanARFF + "{9 1}\n"), CellError{File: "f.csv", Line: 13}},
		"Match":       {match("price,doors\ncheap,4\n"), CellError{File: "new.csv", Line: 2, Column: "price", Text: "cheap"}},
		"Next":        {scan("price,doors\ncheap,4\n"), CellError{File: "new.csv", Line: 2, Column: "price", Text: "cheap"}},
		"Next, width": {scan("price,doors\n1,4\n1,4,4\n"), CellError{File: "new.csv", Line: 3}},
		"Match, first row taken for names": {
			match("?,5more\ncheap,4\n3,4\n"), CellError{File: "new.csv", Line: 2, Column: "column1", Text: "cheap"},
		},
		"Match, by hand": {
			errorOf(shopEncoder().Match(handMade)), CellError{File: "mine", Row: 2, Column: "price", Text: "cheap"},
		},
		"Align": {
			errorOf(shopEncoder().Align(must(New(handMade, Options{})))),
			CellError{File: "mine", Row: 2, Column: "price", Text: "cheap"},
		},
		"FromRows": {
			errorOf(FromRows([][]float64{{1}, {2}}, []float64{1, math.Inf(1)}, Auto)),
			CellError{Row: 2, Column: "y", Text: "+Inf"},
		},
		"FromRows, width": {errorOf(FromRows([][]float64{{1}, {2, 3}}, []float64{1, 2}, Auto)), CellError{Row: 2}},
		"FromMatrix": {
			errorOf(FromMatrix(infinite, mat.NewVecDense(2, nil), Auto)),
			CellError{File: "matrix", Row: 2, Column: "x2", Text: "-Inf"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			got, ok := errors.AsType[*CellError](c.err)
			if !ok {
				t.Fatalf("error = %v, want a CellError", c.err)
			}
			c.want.Err = errors.Unwrap(got)
			if *got != c.want || got.Err == nil {
				t.Errorf("got  %#v\nwant %#v", *got, c.want)
			}
			wantError(t, c.err, c.want.File, c.want.Column, c.want.Text)
		})
	}
}

func TestNilArgumentsAreErrors(t *testing.T) {
	var (
		noData    *Dataset
		noEncoder *Encoder
		noScanner *Scanner
		noMatrix  *mat.Dense
		noBuffer  *bytes.Buffer
	)
	e := shopEncoder()
	y := mat.NewVecDense(2, nil)
	_, _, splitErr := noData.Split(0.5, 1)
	for name, err := range map[string]error{
		"Split":                  splitErr,
		"Folds":                  errorOf(noData.Folds(2, 1)),
		"Subset":                 errorOf(noData.Subset([]int{0})),
		"New":                    errorOf(New(nil, Options{})),
		"NewEncoder":             errorOf(NewEncoder(nil, Standard)),
		"Match":                  errorOf(e.Match(nil)),
		"Match, receiver":        errorOf(noEncoder.Match(&Table{})),
		"Align":                  errorOf(e.Align(nil)),
		"Read":                   errorOf(Read(nil, "f", Options{})),
		"Read, nil pointer":      errorOf(Read(noBuffer, "f", Options{})),
		"Scan":                   errorOf(e.Scan(nil, "f", Options{})),
		"Scan, receiver":         errorOf(noEncoder.Scan(strings.NewReader("1"), "f", Options{})),
		"Next":                   noScanner.Next(nil),
		"FromRows":               errorOf(FromRows(nil, nil, Auto)),
		"FromMatrix":             errorOf(FromMatrix(nil, y, Auto)),
		"FromMatrix, pointer":    errorOf(FromMatrix(y, noMatrix, Auto)),
		"FromMatrix, transposed": errorOf(FromMatrix(noMatrix.T(), y, Auto)),
		"Task":                   (*Task)(nil).UnmarshalText([]byte("auto")),
		"Header":                 (*Header)(nil).UnmarshalText([]byte("auto")),
		"Decimal":                (*Decimal)(nil).UnmarshalText([]byte(".")),
	} {
		if err == nil {
			t.Errorf("%s accepts nil", name)
		}
	}
}

// TestMessagesNameNoFlag reads the source, since no set of files would draw out every message.
func TestMessagesNameNoFlag(t *testing.T) {
	flag := regexp.MustCompile(`[ ("]-[a-z]{2,}`)
	for _, pattern := range []string{"*.go", "../internal/records/*.go", "../internal/datetext/*.go"} {
		paths, err := filepath.Glob(pattern)
		if err != nil || len(paths) == 0 {
			t.Fatalf("%s matches no files: %v", pattern, err)
		}
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			for node := range ast.Preorder(file) {
				if literal, ok := node.(*ast.BasicLit); ok && flag.MatchString(literal.Value) {
					t.Errorf("%s: %s names a flag", path, literal.Value)
				}
			}
		}
	}
}
