package datasets

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

// generated writes a header and n rows, in which I is the row's number, J a scrambled one, X a measurement and Y a class.
func generated(header, row string, n int) string {
	text := header + "\n"
	for i := range n {
		cells := strings.NewReplacer("I", fmt.Sprint(i+1), "J", fmt.Sprint(i*37%101), "X", fmt.Sprint(i%7, ".5"), "Y", []string{"yes", "no"}[2*i/n])
		text += cells.Replace(row) + "\n"
	}
	return text
}

func TestUninformativeInputs(t *testing.T) {
	for name, c := range map[string]struct {
		text          string
		keep          []string
		want, warning string
	}{
		"named id":       {text: generated("PatientID,a,y", "J,X,Y", 10), want: "10 [a]", warning: "Options.Keep"},
		"pandas index":   {text: generated(",a,y", "I,X,X", 10), want: "10 [a]", warning: "identifier"},
		"row number":     {text: generated("a,n,y", "X,I,Y", 30), want: "30 [a]", warning: "row number"},
		"free text":      {text: generated("note,a,y", "seen J,X,Y", 30), want: "30 [a]", warning: "free text"},
		"constants":      {text: generated("u,v,a,y", "1,k,X,Y", 30), want: "30 [a]", warning: `2 constant or empty columns ("u", "v")`},
		"kept":           {text: generated("id,u,a,y", "I,1,X,Y", 30), keep: []string{"ID"}, want: "30 [id a]", warning: "1 constant"},
		"all kept":       {text: generated("id,u,a,y", "I,1,X,Y", 30), keep: []string{"all"}, want: "30 [id u a]"},
		"only input":     {text: generated("n,y", "I,X", 30), want: "30 [n]"},
		"time axis":      {text: generated("t,a,y", "I,J,X", 30), want: "30 [t a]"},
		"distinct":       {text: generated("a,b,y", "J,X,Y", 30), want: "30 [a b]"},
		"small":          {text: generated("a,b,y", "I,J,Y", 10), want: "10 [a b]"},
		"id in a word":   {text: generated("ACID,b,y", "J,X,Y", 30), want: "30 [ACID b]"},
		"sample numbers": {text: generated("", "1000J,X,Y", 30), want: "30 [column1 column2]", warning: "Options.Drop (it is column 1)"},
		"tick":           {text: "a,b,y\nx,1,p\n,2,q\nx,3,p\n", want: "3 [a b]"},
		"sums":           {text: generated("a,b,y", "I,X,Y", 6) + "21,18,all\n", want: "6 [a b]", warning: "totals"},
		"short labels":   {text: "a,y\n1,Aa\n2,AA\n", want: "2 [a]", warning: "count as two"},
	} {
		t.Run(name, func(t *testing.T) {
			d := must(parse(c.text, Options{Keep: c.keep}))
			wantText(t, fmt.Sprint(d.Len(), d.Inputs()), c.want)
			wantWarning(t, d, c.warning)
		})
	}
}

func TestDownloadedFiles(t *testing.T) {
	for name, c := range map[string]struct {
		targets       []string
		want, warning string
	}{
		"iris.data":                    {want: "150 4 classify"},
		"iris-with-id.csv":             {want: "150 4 classify", warning: `left out column "Id"`},
		"breast-cancer-wisconsin.data": {want: "699 10 classify", warning: "Options.Drop (it is column 1)"},
		"SPECT.train":                  {targets: []string{"1"}, want: "80 22 classify", warning: "Options.Task"},
		"airfoil_self_noise.dat":       {want: "1503 5 regress"},
		"winequality-red.csv":          {want: "1599 11 classify", warning: "Options.Task"},
	} {
		d := must(Load(testenv.DataPath(t, "data", "raw", name), Options{Targets: c.targets}))
		wantText(t, fmt.Sprint(name, " ", d.Len(), len(d.Inputs()), d.Task()), name+" "+c.want)
		wantWarning(t, d, c.warning)
	}
}

func TestCleanFilesLoseOnlyConstantColumns(t *testing.T) {
	paths, err := filepath.Glob(testenv.DataPath(t, "data", "*.csv"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no files: %v", err)
	}
	for _, path := range paths {
		table := must(Open(path, Options{}))
		d := must(New(table, Options{}))
		var varying []string
		for _, c := range table.Columns[:len(table.Columns)-1] {
			if slices.Min(c.Values) != slices.Max(c.Values) {
				varying = append(varying, c.Name)
			}
		}
		wantText(t, fmt.Sprint(path, d.Len(), d.Inputs()), fmt.Sprint(path, len(table.Columns[0].Values), varying))
		for _, w := range d.Summary().Warnings {
			if !strings.Contains(w, "Options.Task") && !strings.Contains(w, "constant") {
				t.Errorf("%s: %s", path, w)
			}
		}
	}
}
