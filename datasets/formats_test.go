package datasets

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

const clean = "size,région,mass,kind\n1.5,Zürich,1200,p\n2.25,Genève,900,q\n?,Zürich,3100,q\n4,Genève,1750,p\n"

const cleanARFF = `% a comment
@RELATION r
@attribute size real
@attribute 'région' {Zürich, 'Genève'}
@attribute mass integer
@attribute kind{p,q}
@data
1.5, 'Zürich', 1200, p
% another
2.25 Genève 900 q
{0 ?, 2 3100, 3 q}
{0 4, 1 'Genève', 2 1750}
`

func gzipped(text string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	_, _ = z.Write([]byte(text))
	_ = z.Close()
	return b.String()
}

// workbook puts each table in a sheet of its own, from B2 on, and displays numbers rounded.
func workbook(tb testing.TB, tables ...string) string {
	tb.Helper()
	check := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	book := excelize.NewFile()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	check(err)
	for k, text := range tables {
		name := fmt.Sprint("Sheet", k+1)
		_, err := book.NewSheet(name)
		check(err)
		for i, row := range strings.Split(text, "\n") {
			for j, cell := range strings.Split(row, ",") {
				at := fmt.Sprintf("%c%d", 'B'+j, i+2)
				if v, ok := celltext.ParseNumber(cell); ok {
					check(book.SetCellFloat(name, at, v, -1, 64))
					check(book.SetCellStyle(name, at, at, rounded))
				} else {
					check(book.SetCellStr(name, at, cell))
				}
			}
		}
	}
	b, err := book.WriteToBuffer()
	check(err)
	return b.String()
}

type form struct {
	text    string
	o       Options
	warning string
}

// forms returns other ways to write the clean table.
func forms(tb testing.TB) map[string]form {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	encoded := func(text string, _ error) string { return text }
	header, rows, _ := strings.Cut(clean, "\n")
	return map[string]form{
		"semicolons":       {text: with(",", ";")},
		"tabs":             {text: with(",", "\t")},
		"bars":             {text: with(",", " | ")},
		"aligned":          {text: with(",", "   ", "\n", " \n  ")},
		"colons":           {text: with(",", ":"), o: Options{Separator: ":"}},
		"sep line":         {text: "sep=:\n" + with(",", ":")},
		"decimal commas":   {text: with(",", ";", ".", ",")},
		"thousands points": {text: with(",", ";", ".", ",", "1200", "1.200"), warning: `"1.200" was read as 1200`},
		"thousands commas": {text: with("1200", `"1,200"`), warning: "Options.Decimal"},
		"thousands spaces": {text: with(",", ";", "1200", "1\u00a0200")},
		"quotes":           {text: with("Zürich", ` "Zürich" `, "900", `"900"`)},
		"CR":               {text: with("\n", "\r")},
		"CRLF":             {text: "\ufeff" + with("\n", "\r\n")},
		"UTF-16":           {text: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean))},
		"unmarked UTF-16":  {text: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean))},
		"Windows-1252":     {text: encoded(charmap.Windows1252.NewEncoder().String(clean)), warning: "Options.Encoding"},
		"Mac Roman":        {text: encoded(charmap.Macintosh.NewEncoder().String(clean)), o: Options{Encoding: "macintosh"}},
		"decomposed":       {text: with("ü", "u\u0308")},
		"title":            {text: "Parts\n\n" + clean, warning: "1 row above"},
		"padded details":   {text: "Parts,,,\nRows,4,,\n,,,\n" + clean, warning: "2 rows above"},
		"group names":      {text: "Measured,,Other,\n" + clean, warning: "1 row above"},
		"comments":         {text: "# a, b, c, d\n" + with("900,q\n", "900,q\n# more\n"), warning: "1 comment line"},
		"comment header":   {text: "# " + with(",", " ")},
		"skip":             {text: "1,2,3,4\n" + clean, o: Options{Skip: 1}},
		"units":            {text: header + "\ncm,,kg,\n" + rows, warning: "1 row of units"},
		"totals":           {text: clean + "Total,,6950,\nSource: us\n", warning: "2 rows of totals"},
		"trailing":         {text: with("\n", ",\n") + ",,,,\n", warning: "1 row of empty cells"},
		"trailing in rows": {text: header + "\n" + strings.ReplaceAll(rows, "\n", ",\n")},
		"trailing in head": {text: header + ",\n" + rows},
		"error cell":       {text: with("?", "#DIV/0!")},
		"own missing":      {text: with("?", "-99"), o: Options{Missing: []string{"-99"}}},
		"label case":       {text: with("?,Zürich", "?,zürich"), warning: "count as one"},
		"gzip":             {text: gzipped(clean)},
		"ARFF":             {text: cleanARFF},
		"gzipped ARFF":     {text: gzipped(cleanARFF)},
		"xlsx":             {text: workbook(tb, "Parts\n\n"+clean, "a,b\n1,2"), warning: "Options.Sheet"},
		"second sheet":     {text: workbook(tb, "a,b\n1,2", clean), o: Options{Sheet: "sheet2"}},
	}
}

func TestFormsReadAsTheCleanFile(t *testing.T) {
	want := must(parse(clean, Options{}))
	for name, f := range forms(t) {
		t.Run(name, func(t *testing.T) {
			d := must(New(must(Read(iotest.OneByteReader(strings.NewReader(f.text)), "f", f.o)), f.o))
			wantText(t, fmt.Sprint(describe(d), rawRows(d)), fmt.Sprint(describe(want), rawRows(want)))
			wantText(t, d.Fingerprint(), want.Fingerprint())
			wantWarning(t, d, f.warning)

			// A saved encoder reads both files with no options.
			var e Encoder
			saved, err := json.Marshal(must(NewEncoder(d, Standard)))
			if err != nil || json.Unmarshal(saved, &e) != nil {
				t.Fatalf("cannot save and load %s: %v", saved, err)
			}
			for _, text := range []string{f.text, clean} {
				rows, _, err := scanText(&e, text)
				wantText(t, fmt.Sprint(rows, err), fmt.Sprint(rawRows(want), nil))
			}
			wantText(t, must(e.Match(must(Read(strings.NewReader(f.text), "f", f.o)))).Fingerprint(), want.Fingerprint())
		})
	}
}

func TestDataIsNotSkipped(t *testing.T) {
	for text, want := range map[string]string{
		"?,?,p\n1,2,q\n3,4,p\n":                  "[[NaN NaN] [1 2] [3 4]]",
		"#N/A,1,p\n1,2,q\n3,4,p\n":               "[[NaN 1] [1 2] [3 4]]",
		"a,b,y\n?,?,p\n1,2,q\n3,4,p\n":           "[[NaN NaN] [1 2] [3 4]]",
		"1,5;2,5;p\n3,5;4;q\n":                   "[[1.5 2.5] [3.5 4]]",
		"1,5 2,5 1\n3,5 4,5 2\n":                 "[[1.5 2.5] [3.5 4.5]]",
		"a,y\ntotal,p\npart,q\ntotal,q\n":        "[[1] [0] [1]]",
		"#,a,y\n5,1,p\n7,2,q\n":                  "[[5 1] [7 2]]",
		"a,b,y\n1,\"u\nv\",p\n2,\"\"\"w\",q\n":   "[[1 1] [2 0]]",
		"a,y\n1_0,p\n2_0,q\n1_0,q\n":             "[[0] [1] [0]]",
		"Exported,today\n\nx,y\n1,.5\n2,3\n4,5.": "[[1] [2] [4]]",
	} {
		wantText(t, fmt.Sprint(rawRows(must(parse(text, Options{})))), want)
	}
}

func TestAmbiguousAndBrokenFiles(t *testing.T) {
	const ambiguous = "a;y\n1,234;p\n5,678;q\n"
	for text, want := range map[string]string{
		ambiguous:                              "Options.Decimal = DecimalComma or Options.Decimal = DecimalPoint",
		"a;b;y\n1,5;2.5;p\n2,5;3.5;q\n":        "Options.Decimal = DecimalComma",
		"a,y\n5%,p\n$7,q\n":                    "digits alone",
		"1,2\n1,2,p\n3,4,q\n5,6,p\n":           "line 2 has 3 cells",
		"red\nred,2,p\nblue,4,q\nred,6,p\n":    "line 2 has 3 cells",
		"x\n1,5\n2,5\n3,5\n":                   "Options.Separator",
		"a,y\n\"1,p\n2,\"q\"\n":                "line 2 opens a quote",
		gzipped(clean)[:40]:                    "cut off",
		workbook(t, clean)[:900]:               "cut off",
		"\xd0\xcf\x11\xe0":                     ".xls",
		"\x7fELF\x02\x01\x01\x00\x03\x04\x05":  "not text",
		"@relation r\n@attribute a real\n":     "no @data",
		cleanARFF + "{9 1}\n":                  "line 13",
		cleanARFF + "1,2\n":                    "line 13 has 2 cells",
		"a\n" + strings.Repeat("1,", 50_000):   "50000 columns",
		"a,y\n" + strings.Repeat("x", 128<<11): "128 KiB",
	} {
		_, err := parse(text, Options{})
		wantError(t, err, "f.csv: ", want)
	}
	for mark, want := range map[Decimal]string{DecimalPoint: "[[1234] [5678]]", DecimalComma: "[[1.234] [5.678]]"} {
		e := must(NewEncoder(must(parse(ambiguous, Options{Decimal: mark})), Standard))
		rows, _, err := scanText(e, ambiguous)
		wantText(t, fmt.Sprint(rows, err), want+" <nil>")
	}
	wantWarning(t, must(parse("a;y\n1.234;p\n567;q\n", Options{})), "Options.Decimal")
	d := must(parse(workbook(t, "a,y\n1.234,p\n2,q"), Options{Decimal: DecimalComma}))
	wantText(t, fmt.Sprint(rawRows(d)), "[[1.234] [2]]")
}

func TestScanRemembersWhatDetectionGetsWrong(t *testing.T) {
	for text, c := range map[string]struct {
		o    Options
		want string
	}{
		"1,5:p\n2,5:q\n":                {Options{Separator: ":"}, "[[1.5] [2.5]]"},
		"a;b;y\n1,5;2.5;p\n2,5;3.5;q\n": {Options{Decimal: DecimalComma}, "[[1.5 2.5] [2.5 3.5]]"},
	} {
		rows, _, err := scanText(must(NewEncoder(must(parse(text, c.o)), Standard)), text)
		wantText(t, fmt.Sprint(rows, err), c.want+" <nil>")
	}
}

func TestNamesAndLabelsMatchLoosely(t *testing.T) {
	d := must(parse("Leaf_Size,Hue,y,Z\n1,red,p,1\n2,blue,q,2\n", Options{Targets: []string{"Y"}, Drop: []string{"z"}}))
	e := must(NewEncoder(d, Standard))
	const text = "HUE,leaf size\nRed,5\n"
	rows, _, err := scanText(e, text)
	wantText(t, fmt.Sprint(rows, err, rawRows(must(matchText(e, text)))), "[[5 1]] <nil> [[5 1]]")

	e = must(NewEncoder(must(parse("x,X,y\n1,2,p\n3,4,q\n", Options{})), Standard))
	_, _, err = scanText(e, "x,y\n1,p\n")
	wantError(t, err, `"X"`)
}

// fuzzReader checks that whatever trains can be scanned, and gives the rows that Match gives.
func fuzzReader(t *testing.T, text string) {
	d, err := parse(text, Options{})
	if err != nil {
		wantError(t, err, "f.csv: ")
		return
	}
	e := must(NewEncoder(d, Standard))
	if err := e.Validate(); err != nil {
		t.Fatal(err)
	}
	rows, _, scanErr := scanText(e, text)
	if m, err := matchText(e, text); err == nil && scanErr == nil {
		// A Table has no blank rows, whereas a scan keeps in line with the file.
		blank := func(row []float64) bool { return !slices.ContainsFunc(row, numeric.IsFinite) }
		wantText(t, fmt.Sprint(slices.DeleteFunc(rows, blank)), fmt.Sprint(slices.DeleteFunc(rawRows(m), blank)))
	}
}

func FuzzTable(f *testing.F) {
	for _, form := range forms(f) {
		if len(form.text) < 1000 {
			f.Add(form.text)
		}
	}
	f.Add("when,a,y\n13/01/2020 10:00,1,p\n,\n01/02/2020 11:30,2,q\n")
	f.Fuzz(fuzzReader)
}

func FuzzARFF(f *testing.F) {
	_, body, _ := strings.Cut(cleanARFF, "@RELATION r\n")
	f.Add(body)
	f.Add("@attribute a string\n@attribute b {1,2,3}\n@data\n'x\\'y',1\n{}\n\"z\",2\n")
	f.Fuzz(func(t *testing.T, body string) { fuzzReader(t, "@relation r\n"+body) })
}
