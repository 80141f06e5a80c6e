package parquet

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	_ "time/tzdata" // for Europe/Paris

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// The files in testdata are written by generate.py there.

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func testFile(name string) []byte { return must(os.ReadFile(filepath.Join("testdata", name))) }

func load(name string, o datasets.Options) (*datasets.Dataset, error) {
	return datasets.Load(filepath.Join("testdata", name), o)
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("error = %v, want one with %q", err, part)
	}
}

// readCells returns the cells of each column, below its name.
func readCells(in io.Reader) ([][]string, error) {
	r, err := records.NewReader(in, records.Options{})
	if err != nil {
		return nil, err
	}
	columns := make([][]string, r.Width())
	rec, _ := r.First()
	for ; err == nil; rec, err = r.Next() {
		for j, cell := range rec.Clone().Cells {
			columns[j] = append(columns[j], cell)
		}
	}
	if errors.Is(err, io.EOF) {
		return columns, nil
	}
	return nil, err
}

// scan returns the raw inputs of every row, as text.
func scan(e *datasets.Encoder, data []byte) (string, error) {
	s, err := e.Scan(bytes.NewReader(data), "new", datasets.Options{})
	var rows strings.Builder
	raw := make([]float64, len(e.Inputs))
	for err == nil {
		fmt.Fprintln(&rows, raw)
		err = s.Next(raw)
	}
	if errors.Is(err, io.EOF) {
		return rows.String(), nil
	}
	return "", err
}

func TestSameModelAsCSV(t *testing.T) {
	fit := func(name string) *trainers.Model {
		config := trainers.Config{Hidden: []int{2}, Search: metaheur.Settings{Seed: 1, Evaluations: 100}}
		return must(trainers.Fit(t.Context(), must(load(name, datasets.Options{})), config))
	}
	describe := func(m *trainers.Model) string { return fmt.Sprintf("%+v %v", *m.Encoder(), m.Params()) }
	want := fit("customers.csv")
	wantRows := must(scan(want.Encoder(), testFile("customers.csv")))
	if inputs := want.Encoder().Inputs; len(inputs) != 11 || !inputs[10].Date {
		t.Fatalf("the inputs of the CSV file are %v", inputs)
	}
	for _, path := range append(must(filepath.Glob("testdata/customers-*.parquet")), "customers.jsonl") {
		name := filepath.Base(path)
		if got := fit(name); describe(got) != describe(want) {
			t.Errorf("%s gives\n%s\nand not\n%s", name, describe(got), describe(want))
		}
		if got, err := scan(want.Encoder(), testFile(name)); got != wantRows {
			t.Errorf("%s gives other rows to predict (%v)", name, err)
		}
	}
}

func TestTypes(t *testing.T) {
	want := []string{
		"text|NA|007||1,234",
		"bool|true|false||true",
		"int8|-128|127||0",
		"int64|9007199254740993|-9223372036854775808||1",
		"uint32|4294967295|0||1",
		"uint64|18446744073709551615|0||1",
		"float16|0.0999755859375|-2||5.960464477539063e-08",
		"float32|0.1|10000000000||-1.5",
		"float64|+Inf|-Inf||1e-07",
		"decimal32|1.50|-0.05||0.00",
		"decimal64|111111111111111111|-1||0",
		"decimal256|" + strings.Repeat("1", 40) + ".000|-0.128||0.000",
		"date|1970-01-01|1969-12-31||9999-12-31",
		"time_ms|00:00:00|01:02:03.004||00:00:01",
		"time_ns|00:00:00|01:02:03.000000004||00:00:00.000001",
		"stamp_s|1970-01-01 00:00:00|1969-12-31 23:59:59||2286-11-20 17:46:40",
		"stamp_ns|1970-01-01 00:00:00|1969-12-31 23:59:59.999999999||2001-09-09 01:46:40",
		"utc|1970-01-01 00:00:00Z|1969-12-31 23:59:59.999999Z||2001-09-09 01:46:40Z",
		"offset|1970-01-01 05:30:00+05:30|1970-01-01 05:29:59.999+05:30||2001-09-09 07:16:40+05:30",
		"paris|1970-01-01 01:00:00+01:00|1653-02-10 06:13:20Z||2001-09-09 03:46:40+02:00",
		"span_s|90|-1||0",
		"span_ms|90|-0.001||0",
		"span_ns|90|-1e-09||0",
		"uuid|00000000-0000-0000-0000-000000000001|||",
		"null||||",
		"no_text||||",
	}
	columns := must(readCells(bytes.NewReader(testFile("types.parquet"))))
	for j := range want {
		if got := strings.Join(columns[j], "|"); got != want[j] {
			t.Errorf("got  %s\nwant %s", got, want[j])
		}
	}
}

func TestStringsAreLabels(t *testing.T) {
	e := must(datasets.NewEncoder(must(load("labels.parquet", datasets.Options{})), datasets.Standard))
	got := fmt.Sprint(e.Inputs[0].Categories, e.Inputs[1].Categories, e.Classes)
	if want := "[007 NA] [45001 45002 45003] [0 1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestIndexOfPandas(t *testing.T) {
	for _, c := range []struct {
		file string
		keep []string
		want string
	}{
		{"pandas-unnamed.parquet", nil, "[x] [y] true"},
		{"pandas-unnamed.parquet", []string{"__index_level_0__"}, "[__index_level_0__ x] [y] true"},
		{"pandas-named.parquet", nil, "[dose x] [y] false"},
	} {
		d := must(load(c.file, datasets.Options{Keep: c.keep}))
		warned := strings.Contains(fmt.Sprint(d.Summary().Warnings), "the index that pandas stored")
		if got := fmt.Sprint(d.Inputs(), d.Targets(), warned); got != c.want {
			t.Errorf("%s: got %s, want %s", c.file, got, c.want)
		}
	}
}

func TestUnreadableColumnsAreRefusedWhereTheyAreUsed(t *testing.T) {
	unreadable := []string{"tags", "point", "blob"}
	for i, name := range unreadable {
		_, err := load("nested.parquet", datasets.Options{Drop: slices.Delete(slices.Clone(unreadable), i, i+1)})
		wantError(t, err, fmt.Sprintf("column %q cannot be read", name))
	}
	e := must(datasets.NewEncoder(must(load("nested.parquet", datasets.Options{Drop: unreadable})), datasets.Standard))
	if rows := must(scan(e, testFile("nested.parquet"))); !strings.HasSuffix(rows, "[15.5]\n[2.5]\n") {
		t.Errorf("the rows are %q", rows)
	}
	e.Inputs[0].Name = "tags"
	_, err := scan(e, testFile("nested.parquet"))
	wantError(t, err, `column "tags" cannot be read, since it holds nested values`)
}

func TestStreamsAndGzip(t *testing.T) {
	data := testFile("customers-snappy.parquet")
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	must(z.Write(data))
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	want := fmt.Sprint(must(readCells(bytes.NewReader(data))))
	for _, content := range [][]byte{data, packed.Bytes()} {
		f := must(os.Create(filepath.Join(t.TempDir(), "table")))
		defer f.Close()
		must(f.Write(append([]byte("read"), content...)))
		must(f.Seek(int64(len("read")), io.SeekStart))
		if got := fmt.Sprint(must(readCells(f))); got != want {
			t.Errorf("got %s", got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, want := range map[string]string{
		"no-rows.parquet":         "no data rows",
		"table.feather":           "Arrow or Feather",
		".":                       "join them into one file",
		"long-cell.parquet":       `column "x", from row 1: a cell is past the limit of 128 KiB`,
		"bomb-cells.parquet":      "past the limit of 250",
		"bomb-page.parquet":       "past the limit of 250",
		"bomb-dictionary.parquet": "past the limit of 250",
		"bomb-prefixes.parquet":   "past the limit of 250",
	} {
		_, err := load(name, datasets.Options{})
		wantError(t, err, want)
	}
}

func TestOnlyImportersLinkTheDecoder(t *testing.T) {
	deps := must(exec.Command("go", "list", "-deps", "../../datasets", "../../trainers").Output())
	if bytes.Contains(deps, []byte("parquet")) {
		t.Errorf("packages datasets and trainers depend on\n%s", deps)
	}
}
