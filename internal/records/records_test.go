package records

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.FixPropertySeed(m) }

// readAll returns the number of records below the first.
func readAll(in io.Reader) (int, error) {
	r, err := NewReader(in, Options{})
	if err != nil {
		return 0, err
	}
	r.First()
	for n := 0; ; n++ {
		rec, err := r.Next()
		if errors.Is(err, io.EOF) {
			return n, nil
		}
		if err != nil {
			return n, err
		}
		if len(rec.Cells) != r.Width() {
			panic(fmt.Sprintf("%v has %d cells, not %d", rec, len(rec.Cells), r.Width()))
		}
	}
}

func wantRefusal(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("error = %v, want one with %q", err, part)
	}
}

// checkNumber compares both quick conversions with strconv's, to the bit.
func checkNumber(cell string) error {
	cell = strings.TrimSpace(cell)
	var b Batch
	b.reset(2)
	b.add(Record{Cells: []string{cell, "7"}})
	batched, allNumbers := b.AppendNumbers(nil, 0, nil)
	single, kind := celltext.Parse(cell, nil)
	want, err := strconv.ParseFloat(cell, 64)
	isNumber := err == nil && !math.IsNaN(want) && !math.IsInf(want, 0) && !strings.Contains(cell, "_")
	if !isNumber {
		want = math.NaN()
	}
	sameBits := math.Float64bits(batched[0]) == math.Float64bits(want) && math.Float64bits(single) == math.Float64bits(want)
	if !sameBits || allNumbers != isNumber || (kind == celltext.Number) != isNumber {
		return fmt.Errorf("%q is %v in a batch and %v alone; want %v", cell, batched[0], single, want)
	}
	return nil
}

func TestNumbersAreThoseOfStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		anyShape := rapid.StringMatching(`[-+]?[0-9]{0,10}(\.[0-9]{0,10})?(e-?[0-9]|[/:.a])?`)
		barelyExact := rapid.StringMatching(`9[0-9]{6,8}\.[0-9]{7,9}`)
		long := rapid.StringMatching(`-?[0-9]{0,3}\.[0-9]{8,20}[x-]?[0-9]?`)
		cells := rapid.OneOf(anyShape, barelyExact, long, rapid.StringMatching(`-?[0-9.]{1,9}`))
		for _, cell := range rapid.SliceOfN(cells, 50, 50).Draw(t, "cells") {
			if err := checkNumber(cell); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// The hardest numbers lie next to the middle between two floats, or on it.
func TestLongNumbersRoundAsInStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		low := math.Pow(10, 10*random.Float64()-3)
		middle := new(big.Float).SetPrec(60).SetFloat64(low)
		middle.Add(middle, big.NewFloat(math.Nextafter(low, math.Inf(1))))
		middle.Quo(middle, big.NewFloat(2))
		for _, cell := range []string{middle.Text('g', 19), middle.Text('g', 18), middle.Text('g', 17), fmt.Sprint(low)} {
			if err := checkNumber(cell); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, cell := range []string{"4503599627370496.5", "4503599627370497.5", "9007199254740993", "0.9999999999999999999", "-0.000000000"} {
		if err := checkNumber(cell); err != nil {
			t.Error(err)
		}
	}
}

// The quick split of a line is either refused, or the same as that of a splitter with a separator that it cannot take.
func TestQuickSplitsAreThoseOfTheSplitter(t *testing.T) {
	pieces := rapid.SampledFrom([]string{",", ",", `","`, `"`, `""`, "a", " ", "1", "é", "\t", strings.Repeat("x", 29)})
	rapid.Check(t, func(t *rapid.T) {
		for _, parts := range rapid.SliceOfN(rapid.SliceOfN(pieces, 1, 12), 50, 50).Draw(t, "lines") {
			text := strings.Join(parts, "")
			quick, slow := splitter{sep: ","}, splitter{sep: "§", lines: &lineReader{}}
			if !quick.splitQuickly(text) {
				continue
			}
			want, err := slow.split(line{text: strings.ReplaceAll(text, ",", "§")})
			got := strings.ReplaceAll(fmt.Sprintf("%q", quick.cells), ",", "§")
			if err != nil || got != fmt.Sprintf("%q", want.Cells) {
				t.Fatalf("%q gives %s, want %q (%v)", text, got, want.Cells, err)
			}
		}
	})
}

func TestTheVectorRoutinesAreThePortableOnes(t *testing.T) {
	cell := rapid.OneOf(rapid.StringMatching(`-?[1-9]?[0-9]{0,9}\.?[0-9]{0,9}`), rapid.StringMatching(`[-.0-9e/:"]{0,5}`))
	stray := rapid.SampledFrom([]string{"", "", "", " ", "\x00", "!", "'", ",", "é", "\x7f"})
	rapid.Check(t, func(t *rapid.T) {
		line := strings.Join(rapid.SliceOfN(cell, 1, 30).Draw(t, "cells"), ";") + stray.Draw(t, "stray")
		before, after := strings.Repeat("1.;", margin), strings.Repeat(`;" `, blockBytes)
		text := []byte(before + line + after)[:len(before)+len(line)]
		got, want := make([]span, len(line)+1), make([]span, len(line)+1)
		n, quotes, plain := cutLine(got, text, len(before), ';')
		wantedN, wantedQuotes, wantedPlain := cutLinePortably(want, text, len(before), ';')
		got, want = got[:n], want[:wantedN]
		if !slices.Equal(got, want) || quotes != wantedQuotes || plain != wantedPlain {
			t.Fatalf("%q is cut at %v, want %v", line, got, want)
		}
		for stride := 1; stride <= 2; stride++ {
			decimals, wanted := make([]celltext.Decimal, len(got)/stride), make([]celltext.Decimal, len(got)/stride)
			decimals = decimals[:scanDecimals(decimals, text, got, stride)]
			wanted = wanted[:scanDecimalsPortably(wanted, text, got, stride)]
			if !slices.Equal(decimals, wanted) {
				t.Fatalf("%q gives %v, want %v", line, decimals, wanted)
			}
		}
	})
}

func FuzzNumber(f *testing.F) {
	f.Add("-123.4567")
	f.Fuzz(func(t *testing.T, cell string) {
		if err := checkNumber(cell); err != nil {
			t.Error(err)
		}
	})
}

func TestGzipLimits(t *testing.T) {
	pack := func(rows int) io.Reader {
		var b bytes.Buffer
		z := gzip.NewWriter(&b)
		_, _ = z.Write(bytes.Repeat([]byte("1,"+strings.Repeat("0", 1021)+"\n"), rows))
		_ = z.Close()
		return &b
	}
	if n, err := readAll(pack(15 << 10)); n != 15<<10-1 || err != nil {
		t.Errorf("within the free size: read %d rows, %v", n, err)
	}
	_, err := readAll(pack(17 << 10))
	wantRefusal(t, err, "250 times the packed size")

	nearlyFull := gzipGuard{packed: &countingReader{n: 1 << 30}, unpacked: &countingReader{r: strings.NewReader("1,2\n"), n: 4 << 30}}
	_, err = io.ReadAll(nearlyFull)
	wantRefusal(t, err, "limit of 4 GiB")
}

// withSheet returns a workbook whose one sheet has the given XML. Style 1 shows a date.
func withSheet(tb testing.TB, sheet string) io.Reader {
	book := excelize.NewFile()
	_, styleErr := book.NewStyle(&excelize.Style{NumFmt: 14})
	empty, err := book.WriteToBuffer()
	if errors.Join(styleErr, err) != nil {
		tb.Fatal(styleErr, err)
	}
	parts, _ := zip.NewReader(bytes.NewReader(empty.Bytes()), int64(empty.Len()))
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, part := range parts.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			_ = z.Copy(part)
		}
	}
	w, _ := z.Create("xl/worksheets/sheet1.xml")
	fmt.Fprint(w, "<worksheet>", sheet, "</worksheet>")
	if err := z.Close(); err != nil {
		tb.Fatal(err)
	}
	return &b
}

func TestWorkbookLimits(t *testing.T) {
	narrow := strings.Repeat("<row><c><v>1</v></c><c><v>2</v></c></row>", 1300)
	if n, err := readAll(withSheet(t, "<sheetData>"+narrow+"</sheetData>")); n != 1299 || err != nil {
		t.Errorf("within the limits: read %d rows, %v", n, err)
	}
	for _, c := range []struct{ sheet, want string }{
		{`<sheetData><row r="1"><c r="XFD1"><v>1</v></c></row>` + narrow + "</sheetData>", "limit of 20000000 cells"},
		{`<sheetData><row r="1"><c r="A1"><v>1</v></c><c r="XFD1"><f>A1</f></c></row>` + narrow + "</sheetData>", "limit of 20000000 cells"},
		{"<sheetData>" + narrow + `</sheetData><mergeCell ref="A1:XFD9999"/>`, "limit of 20000000 cells"},
		{`<sheetData><row><c t="str"><v>` + strings.Repeat("x", 129<<10) + "</v></c></row></sheetData>", "128 KiB"},
	} {
		_, err := readAll(withSheet(t, c.sheet))
		wantRefusal(t, err, c.want)
	}

	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, name := range []string{"xl/a.xml", "xl/b.xml"} {
		_, _ = z.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: 129 << 20})
	}
	_ = z.Close()
	_, err := readAll(&b)
	wantRefusal(t, err, "limit of 256 MiB")
}

func TestSparseLimits(t *testing.T) {
	_, err := readAll(strings.NewReader("1 50000:1\n"))
	wantRefusal(t, err, "limit of 50000 columns")
	_, err = readAll(strings.NewReader(strings.Repeat("1 49999:1\n", 200)))
	wantRefusal(t, err, "250 cells for each byte")
}

// Whatever a sheet holds, the reader gives rows of one width or an error. A panic that it recovered from is a fault too.
func FuzzSheet(f *testing.F) {
	f.Add(`<sheetData><row r="2"><c r="B2" s="1"><v>43831</v></c><c t="b"><v>1</v></c><c><f>A1</f></c></row>` +
		`<row><c r="C3"><v>2</v></c></row></sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		_, err := readAll(withSheet(t, sheet))
		if err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Error(err)
		}
	})
}

func TestBatchesHoldWhatNextReturns(t *testing.T) {
	cell := rapid.SampledFrom([]string{
		"1.5", "-2", "", " 3 ", "a b", `"4"`, `"a, b"`, `"1,234"`, "1 234", "1'234", "1’234", "1\u00a0234", `" 5"`, `""`, `"a""b"`, `"`,
		"é", "\xe9", "Total", "Source: x", "# c", "#", "−7", ",5", `",5"`, "1,5", "\x1a",
	})
	rapid.Check(t, func(t *rapid.T) {
		sep := rapid.SampledFrom([]string{",", "\t"}).Draw(t, "sep")
		var rest strings.Builder
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(cell, 2, 2), 1, 8).Draw(t, "rows") {
			rest.WriteString(strings.Join(row, sep) + "\n")
		}
		if err := checkBatch(strings.Repeat("1.5"+sep+"2\n", sampleLines) + rest.String()); err != nil {
			t.Fatal(err)
		}
	})
}

// Whatever follows the sample, batches hold what Next returns.
func FuzzBatch(f *testing.F) {
	f.Add("1,2.5\n\n,\n#a,1\n# b\n x ,\"1,234\"\n```,1\nsum,2,\n1'234,+5\né,3\nTotal,4\n", false)
	f.Add("\"1.5\",\"a, b\"\n\"1 234\",2\n\"1,234\",\"\"\n\"1’234\",\"a\"\"\"\nSource: x,\n", false)
	f.Add("1'234\t1,234\n5\t6\n7\n", true)
	f.Fuzz(func(t *testing.T, rest string, tabs bool) {
		row := "1.5,2\n"
		if tabs {
			row = "1.5\t2\n"
		}
		if err := checkBatch(strings.Repeat(row, sampleLines) + rest); err != nil {
			t.Error(err)
		}
	})
}

// checkBatch compares the first batch of a table of two columns with its records.
func checkBatch(text string) error {
	single, err := NewReader(strings.NewReader(text), Options{})
	if err != nil {
		return nil //nolint:nilerr // there is no batch to compare
	}
	batched, _ := NewReader(strings.NewReader(text), Options{})
	var b Batch
	end := b.Fill(batched)
	for i, line := range b.Lines {
		rec, err := single.Next()
		if err != nil || rec.Line != line || rec.Cells[0] != b.Cell(i, 0) || rec.Cells[1] != b.Cell(i, 1) {
			return fmt.Errorf("line %d is %q, %q in the batch, and %v alone (%w)", line, b.Cell(i, 0), b.Cell(i, 1), rec, err)
		}
	}
	_, err = single.Next()
	if got, want := fmt.Sprint(end, batched.Warnings()), fmt.Sprint(err, single.Warnings()); end != nil && got != want {
		return fmt.Errorf("the batch ends in %s, and not %s", got, want)
	}
	return nil
}
