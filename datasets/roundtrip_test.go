package datasets

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// A sampleRow is one row of a random table, whose columns are called size, note, when and y.
type sampleRow struct {
	size, y float64
	note    string
	when    time.Time
}

func drawRows(t *rapid.T) []sampleRow {
	notes := rapid.SliceOfN(rapid.StringMatching(`k[a-dé1 ,;|\t"'%{}\\:#]{0,8}k`), 1, 6).Draw(t, "notes")
	n := rapid.OneOf(rapid.IntRange(1, 3), rapid.IntRange(1, 12), rapid.IntRange(1, 40), rapid.IntRange(190, 410)).Draw(t, "rows")
	rnd := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	rows := make([]sampleRow, n)
	for i := range rows {
		rows[i] = sampleRow{
			size: (float64(rnd.IntN(2e6)-1e6) + 0.5) / 100,
			note: notes[rnd.IntN(len(notes))],
			when: time.Unix(1e9+rnd.Int64N(1e9), 0).UTC(),
			y:    math.Round(1e12*rnd.NormFloat64()) / 1e12, // excelize writes 15 digits
		}
	}
	rows[0].when = rows[0].when.AddDate(0, 0, 13-rows[0].when.Day()) // which shows the order of day and month
	return rows
}

func spell(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// delimited writes with encoding/csv.
func delimited(sep rune, decimal, layout string, crlf bool) func([]sampleRow) string {
	return func(rows []sampleRow) string {
		var b strings.Builder
		w := csv.NewWriter(&b)
		w.Comma, w.UseCRLF = sep, crlf
		_ = w.Write([]string{"size", "note", "when", "y"})
		for _, r := range rows {
			size, y := strings.Replace(spell(r.size), ".", decimal, 1), strings.Replace(spell(r.y), ".", decimal, 1)
			_ = w.Write([]string{size, r.note, r.when.Format(layout), y})
		}
		w.Flush()
		return b.String()
	}
}

// arff quotes as Weka's Utils.quote does.
func arff(rowFormat, keel string) func([]sampleRow) string {
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`, `"`, `\"`, "%", `\%`, "\t", `\t`)
	return func(rows []sampleRow) string {
		levels := map[string]bool{}
		var list []string
		var data strings.Builder
		for _, r := range rows {
			note := "'" + escape.Replace(r.note) + "'"
			if !levels[note] {
				list = append(list, note)
			}
			levels[note] = true
			fmt.Fprintf(&data, rowFormat, spell(r.size), note, r.when.Format("2006/02/01 15.04.05"), spell(r.y))
		}
		return "@relation r\n@attribute size real\n@attribute note {" + strings.Join(list, ",") + "}\n" +
			"@attribute when date 'yyyy/dd/MM HH.mm.ss'\n@attribute y real\n" + keel + "@data\n" + data.String()
	}
}

func sheet(date1904 bool) func([]sampleRow) string {
	return func(rows []sampleRow) string {
		book := excelize.NewFile()
		_ = book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &date1904})
		_ = book.SetSheetRow("Sheet1", "A1", &[]string{"size", "note", "when", "y"})
		for i, r := range rows {
			_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]any{r.size, r.note, r.when, r.y})
		}
		b, _ := book.WriteToBuffer()
		return b.String()
	}
}

func writers() map[string]func([]sampleRow) string {
	commas := delimited(',', ".", time.RFC3339, false)
	return map[string]func([]sampleRow) string{
		"commas":     commas,
		"tabs":       delimited('\t', ".", "2 Jan 2006 15:04:05", true),
		"semicolons": delimited(';', ",", "02.01.2006 15:04:05", true),
		"bars":       delimited('|', ".", "1/2/2006 3:04:05 PM", false),
		"spaces": func(rows []sampleRow) string {
			text := "size  note  when  y\n"
			for _, r := range rows {
				text += fmt.Sprintf("%12s  \"%s\"  %s  %s\n", spell(r.size), strings.ReplaceAll(r.note, `"`, `""`), r.when.Format(time.RFC3339), spell(r.y))
			}
			return text
		},
		"gzip": func(rows []sampleRow) string { return gzipped(commas(rows)) },
		"UTF-16": func(rows []sampleRow) string {
			text, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(commas(rows))
			return text
		},
		"ARFF":         arff("%s,%s,'%s',%s %% a comment\n", ""),
		"ARFF, spaces": arff("%s %s\t'%s' %s\n", ""),
		"ARFF, sparse": arff("{0 %s,1 %s, 2 '%s',3 %s}\n", ""),
		"KEEL":         arff("%s, %s, '%s', %s\n", "@inputs size, note, when\n@output y\n"),
		"xlsx":         sheet(false),
		"xlsx, 1904":   sheet(true),
	}
}

// cellsOf spells the rows of d, whose inputs are a number, a category and a date.
func cellsOf(d *Dataset) string {
	var b strings.Builder
	for i, raw := range rawRows(d) {
		fmt.Fprintln(&b, raw[0], d.inputs[1].Categories[int(raw[1])], raw[2], d.Target(i, 0))
	}
	return b.String()
}

func TestEveryDialectGivesBackTheCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := drawRows(t)
		var want strings.Builder
		for _, r := range rows {
			fmt.Fprintln(&want, r.size, r.note, float64(r.when.Unix())/86400, r.y)
		}
		fingerprints := map[string]bool{}
		for name, write := range writers() {
			text := write(rows)
			d, err := parse(text, Options{Keep: []string{"all"}})
			if err != nil || len(d.inputs) != 3 || !d.inputs[1].categorical() {
				t.Fatalf("%s: %v: %.300q", name, err, text)
			}
			wanted := slices.Collect(strings.Lines(want.String()))
			for i, got := range slices.Collect(strings.Lines(cellsOf(d))) {
				if d.Len() != len(rows) || got != wanted[i] {
					t.Fatalf("%s: row %d of %d is %q, want %q", name, i+1, d.Len(), got, wanted[i])
				}
			}
			fingerprints[d.Fingerprint()] = true
			scanned, _, err := scanText(must(NewEncoder(d, Robust)), text)
			if err != nil || fmt.Sprint(scanned) != fmt.Sprint(rawRows(d)) {
				t.Fatalf("%s: the scan differs: %v: %.300q", name, err, text)
			}
		}
		if len(fingerprints) != 1 {
			t.Fatalf("the dialects give %d data sets", len(fingerprints))
		}
	})
}

func TestLIBSVMGivesBackTheCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width, base := rapid.IntRange(1, 8).Draw(t, "width"), rapid.IntRange(0, 1).Draw(t, "base")
		cell := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(-1e6, 1e6).Filter(func(v float64) bool { return v != 0 }))
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, width, width), 1, 30).Draw(t, "rows")
		rows[0][0], rows[0][width-1] = 0.5, 0.5 // the file shows no more columns than it mentions
		var text strings.Builder
		for i, row := range rows {
			fmt.Fprint(&text, float64(i)+0.5, " qid:1")
			for j, v := range row {
				if v != 0 {
					fmt.Fprintf(&text, " %d:%v", j+base, v)
				}
			}
			text.WriteString(" # a comment\n")
		}
		d := must(parse(text.String(), Options{Keep: []string{"all"}}))
		scanned, _, err := scanText(must(NewEncoder(d, Standard)), text.String())
		if fmt.Sprint(rawRows(d), scanned, err) != fmt.Sprint(rows, rows, nil) || d.Target(len(rows)-1, 0) != float64(len(rows))-0.5 {
			t.Fatalf("got %v and %v, %v", rawRows(d), scanned, err)
		}
	})
}

// A long file goes through several lanes, and through the quick ways once a column has shown enough different numbers.
func TestLongFilesKeepTheirRowsAndLineNumbers(t *testing.T) {
	const n = 60_000
	rnd := rand.New(rand.NewPCG(1, 1))
	lines := []string{"a,hue,y"}
	var want [][]float64
	for i := range n {
		a := math.Round(1e7*rnd.NormFloat64()) / 1e3
		line := fmt.Sprintf("%v,c%d,%d.5", a, i%7, i)
		switch rnd.IntN(2000) {
		case 0:
			line = fmt.Sprintf(` %e , "c%d",%d.5`, a, i%7, i)
			a, _ = strconv.ParseFloat(fmt.Sprintf("%e", a), 64)
		case 1:
			line, a = fmt.Sprintf("NA,c%d,%d.5", i%7, i), math.NaN()
		}
		lines = append(lines, line)
		want = append(want, []float64{a, float64(i % 7)})
	}
	d := must(parse(strings.Join(lines, "\n"), Options{}))
	if fmt.Sprint(rawRows(d)) != fmt.Sprint(want) || d.Target(n-1, 0) != n-0.5 {
		t.Error("the cells differ")
	}
	for bad, message := range map[string]string{
		"oops,c1,1": `line 45001, column "a": "oops"`, "1,c1": "line 45001 has 2 cells", "1,c1,1,1": "line 45001 has 4 cells",
	} {
		lines[45_000], lines[55_000] = bad, bad
		_, err := parse(strings.Join(lines, "\n"), Options{})
		wantError(t, err, message)
	}
}

func FuzzLIBSVM(f *testing.F) {
	f.Add("-1 2:3 # c\n\n+1 qid:2 0:1e3\n1\n")
	f.Fuzz(func(t *testing.T, body string) { fuzzReader(t, "1 1:0.5\n2 1:1.5\n"+body) })
}
