package datasets

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const spacedARFF = `@relation r
@attribute a {'big red',blue}
@attribute b numeric
@attribute c {x,y}
@data
{0 big red,1 1,2 x}
{0 blue,1 2,2 y}
{0 big red, 1 3, 2 'x'}
{0 blue,1 5,2 y}
`

func TestASparseRowMayHaveSpacesWithoutQuotes(t *testing.T) {
	table := must(Read(strings.NewReader(spacedARFF), "t", Options{}))
	a := table.Columns[0]
	if got := a.Categories[int(a.Values[2])]; got != "big red" || table.Columns[1].Values[2] != 3 || len(table.warnings) > 0 {
		t.Errorf("got %q, with the warnings %q", got, table.warnings)
	}
}

func TestAModelOfTheFirstReleaseSeesTheCallersEdits(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.arff")
	if err := os.WriteFile(path, []byte(spacedARFF), 0o644); err != nil {
		t.Fatal(err)
	}
	enc := must(NewEncoder(must(Load(path, Options{})).Former(), Standard))
	table := must(Open(path, Options{}))
	table.Columns[1].Values[0] = 42
	if got := rawRows(must(enc.Match(table)))[0][1]; got != 42 || enc.Format.Edition != 0 {
		t.Errorf("the edited cell is %v, in edition %d", got, enc.Format.Edition)
	}
}
