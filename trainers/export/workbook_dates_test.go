package export_test

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/export"
)

// modelOf returns one whose only input has the given cells. Its output rises with each, and with its square.
func modelOf(cell func(i int) string) sample {
	records := [][]string{{"x", "y"}}
	for i := range 48 {
		records = append(records, []string{cell(i), fmt.Sprint(float64(i*i) + 0.5)})
	}
	d := load(records, datasets.Options{Missing: []string{"-999", "1901-01-01"}})
	return newSample(d, trainers.Config{Hidden: []int{2}})
}

func datesFrom(start string, step time.Duration, layout string) func(int) string {
	first := must(time.Parse(time.DateOnly, start))
	return func(i int) string { return first.Add(time.Duration(i) * step).Format(layout) }
}

// An entry is what a cell holds after typing, and the text for which PredictNamed must agree. Without text, it must be an error.
type entry struct {
	stored any // nil leaves the example
	text   string
}

func asText(texts ...string) (entries []entry) {
	for _, text := range texts {
		entries = append(entries, entry{text, text})
	}
	return entries
}

func TestLibreOfficeReadsWhatIsTypedAsPredictDoes(t *testing.T) {
	t.Parallel()
	program(t, "soffice")
	const day = 24 * time.Hour
	columns := []struct {
		sample
		entries []entry
	}{
		{modelOf(datesFrom("2000-01-01", 25*time.Minute, "15:04")), append(asText("18:00", "9:05:30", "24:00", " "),
			entry{nil, "09:47:30"}, entry{0.75, "18:00"}, entry{0, "00:00"}, entry{1, "24:00"}, entry{"18", ""})},
		{modelOf(datesFrom("1850-01-01", 90*day, time.DateOnly)), append(asText("1855-06-30", "1852-02-29 12:30"),
			entry{nil, "1855-10-17"}, entry{-16000, "1856-03-10"}, entry{"1850-02-30", ""})},
		// These serials are LibreOffice's, which has no 29 February 1900.
		{modelOf(datesFrom("1899-12-20", 2*day, time.DateOnly)), append(asText("1899-12-30", "1900-01-01", "1900-02-28", "1900-03-01"),
			entry{nil, "1900-02-05"}, entry{2, "1900-01-01"}, entry{60, "1900-02-28"}, entry{61, "1900-03-01"}, entry{"1900-02-29", ""})},
		{modelOf(datesFrom("2020-01-01", 7*time.Hour, time.DateTime)), append(asText("2020-01-05T06:30:15", "1901-01-01"),
			entry{nil, "2020-01-07 20:30"}, entry{43835.25, "2020-01-05 06:00"}, entry{367, "1901-01-01"},
			entry{"01/02/2020", ""}, entry{20200105, ""}, entry{"2020-01-05T06:30:15+02:00", ""}, entry{"10:00 01/02/2020", ""})},
		{modelOf(func(i int) string { return fmt.Sprintf("%d:10:05", i) }), append(asText("2:03:04"),
			entry{nil, "23:40:05"}, entry{1.25, "30:00:00"})},
		{modelOf(func(i int) string { return fmt.Sprint(i, "%") }), []entry{{nil, "23.5%"}, {0.07, "7%"}}},
		{modelOf(strconv.Itoa), []entry{{-999, "-999"}, {-998, "-998"}, {"seven", ""}}},
	}
	dir := t.TempDir()
	name := func(n, i int) string { return fmt.Sprintf("%d-%d.xlsx", n, i) }
	var names []string
	for n, c := range columns {
		for i, e := range c.entries {
			names = append(names, save(dir, name(n, i), c.withCell(e.stored)))
		}
	}
	recalculate(t, dir, names)
	for n, c := range columns {
		for i, e := range c.entries {
			f := must(excelize.OpenFile(filepath.Join(dir, "done", name(n, i))))
			rows, _ := rowsBelow(f, "Prediction")
			must(0, f.Close())
			c.checkEntry(t, e, rows[0][1])
		}
	}
}

// withCell returns the workbook with a value in the cell of the first input.
func (s sample) withCell(value any) []byte {
	f := must(excelize.OpenReader(bytes.NewReader(s.write(export.Workbook))))
	defer f.Close()
	if value != nil {
		_, first := rowsBelow(f, "Inputs")
		must(0, f.SetCellValue("Predict", fmt.Sprint("B", first), value))
	}
	return must(f.WriteToBuffer()).Bytes()
}

func (s sample) checkEntry(t *testing.T, e entry, answer string) {
	t.Helper()
	got, err := strconv.ParseFloat(answer, 64)
	if e.text == "" {
		if err == nil {
			t.Errorf("%v gives %v, and no error", e.stored, got)
		}
		return
	}
	want := must(s.PredictNamed(map[string]string{"x": e.text})).Values.At(0, 0)
	if err != nil || math.Abs(got-want) > 1e-9*max(1, math.Abs(want)) {
		t.Errorf("%v gives %s, and %q gives %v", e.stored, answer, e.text, want)
	}
}

// Excel can neither show nor take a date before 1900, and is a day apart from other spreadsheets until March of that year.
func TestAColumnWithEarlyDatesHasACellOfText(t *testing.T) {
	for start, want := range map[string]string{"1850-01-01": "@", "1900-02-28": "@", "1900-03-01": "yyyy-mm-dd"} {
		s := modelOf(datesFrom(start, 24*time.Hour, time.DateOnly))
		f := must(excelize.OpenReader(bytes.NewReader(s.write(export.Workbook))))
		rows, first := rowsBelow(f, "Inputs")
		style := must(f.GetStyle(must(f.GetCellStyle("Predict", fmt.Sprint("B", first)))))
		must(0, f.Close())
		_, err := time.Parse(time.DateOnly, rows[0][1])
		if got := *style.CustomNumFmt; got != want || (err == nil) != (want == "@") {
			t.Errorf("from %s: the cell holds %s, in the format %q", start, rows[0][1], got)
		}
	}
}
