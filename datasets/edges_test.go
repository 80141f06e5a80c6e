package datasets

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

func measurements(rows int) string {
	return lines("kind,size,y", rows, func(i int) string { return fmt.Sprintf("%c,%d.5,%d.25", 'p'+i%3, i%11, i%17) })
}

func TestATableEndsAboveNotesAndOtherTables(t *testing.T) {
	wider := lines("a,b,c,d,e", 2, func(i int) string { return fmt.Sprint(i, ",1,2,3,4") })
	for name, below := range map[string]string{
		"notes":        "\nAbout the columns\nsize,outer,in cm\n",
		"a lone note":  "\nPrepared by the works\n",
		"same columns": "\nLast year\n" + measurements(20),
		"same width":   ",,\nplace,cost,count\nnorth,1.5,2\nsouth,2.5,3\n",
		"narrower":     "\nplace,cost\nnorth,1.5\n",
		"wider":        "\nTable 2\n" + wider,
	} {
		for _, rows := range []int{6, 40, 5000} {
			t.Run(fmt.Sprint(name, rows), func(t *testing.T) {
				d := must(parse(measurements(rows)+below, Options{}))
				wantText(t, d.Fingerprint(), must(parse(measurements(rows), Options{})).Fingerprint())
				wantWarning(t, d, fmt.Sprintf("below the table, from line %d", rows+3))
				scanned, _, err := scanText(stored(t, d), measurements(rows)+below)
				if len(scanned) != rows || err != nil {
					t.Errorf("scanned %d rows, %v", len(scanned), err)
				}
			})
		}
	}
	long := measurements(120) + "\n" + lines("a,b,c,d,e", 400, func(i int) string { return fmt.Sprint(i, ",1,2,3,4") })
	wantWarning(t, must(parse(long, Options{})), "skipped 401 rows below the table")
	second := must(parse(measurements(40)+"\nplace,cost\nnorth,1.5\nsouth,2.5\n", Options{Skip: 42}))
	wantText(t, describe(second), "2 [place] [cost] regress []")
}

func TestAGapAloneLosesNoRow(t *testing.T) {
	for text, want := range map[string]int{
		measurements(40) + "\n" + measurements(9):          49,
		measurements(900) + measurements(9):                909,
		measurements(40) + "\np,1.5,2.5\n":                 41,
		measurements(40) + "\nEurope,,\np,1.5,2.5\n":       42,
		measurements(40) + "\np,..,..\nq,1.5,2.5\n":        42,
		measurements(40) + "\np,n.a.,n.a.\nq,1.5,2.5\n":    42,
		strings.ReplaceAll(measurements(40), "\n", "\n\n"): 40,
	} {
		table := must(Read(strings.NewReader(text), "f.csv", Options{}))
		if got := len(table.Columns[0].Values); got != want {
			t.Errorf("got %d rows, want %d, from ...%q", got, want, text[len(text)-30:])
		}
	}
}

func TestRowsAboveTheData(t *testing.T) {
	answers := lines("", 60, func(i int) string { return fmt.Sprintf("%c,%c,%c", 'p'+i%2, 'p'+i%3, 'p'+i%4) })
	ticks := lines("", 60, func(i int) string {
		return fmt.Sprintf("%d,%s,%c,%c", i, strings.Repeat("Pears", i%2), 'p'+i%2, 'p'+i%3)
	})
	numbers := lines("", 30, func(i int) string { return fmt.Sprintf("%d.5 %d %d.25", i%4, i%7, i) })
	counted := lines("", 30, func(i int) string { return fmt.Sprintf("%d %d %d.25", i+1, i%7, i) })
	wide := lines("", 30, func(i int) string { return fmt.Sprintf("%c,%d.5,%d,%d.25,7.5,%d,1.5", 'p'+i%3, i, 2000+i%3, i%7, i%5) })
	births := lines("", 30, func(i int) string { return fmt.Sprintf("%d,%d,%d", 1950+i, 1975+i, 2010+i) })
	for name, c := range map[string]struct{ text, want string }{
		"survey":         {"a,b,y\nResponse,Response,Other" + answers, "60 [a b y]"},
		"two more":       {"a,b,y\nWhy?,Why?,When?\nid,id,id3" + answers, "60 [a b y]"},
		"tick boxes":     {"id,a,b,y\n,Pears,Response,Response" + ticks, "60 [id a b y]"},
		"rare answers":   {"a,b,y\nrare,odd,new" + answers, "61 [a b y]"},
		"a rare answer":  {"a,b,y\nrare,odd,p" + answers, "61 [a b y]"},
		"long comment":   {"# Means at the station\n# Phone: 555\n# more on the data" + numbers, "30 [column1 column2 column3]"},
		"last comment":   {"# Monthly means" + numbers, "30 [column1 column2 column3]"},
		"later comment":  {"a b y" + numbers + "# new sensor" + numbers, "60 [a b y]"},
		"row numbers":    {"# size y" + counted, "30 [# size y]"},
		"years":          {"land,1990,2000,2005,2010,2011,2012" + wide, "30 [land 1990 2000 2005 2010 2011 2012]"},
		"wavelengths":    {"kind,400,402.5,405,407.5,410,412.5" + wide, "30 [kind 400 402.5 405 407.5 410 412.5]"},
		"years are data": {"1940,1961,2001" + births, "31 [column1 column2 column3]"},
	} {
		t.Run(name, func(t *testing.T) {
			table := must(Read(strings.NewReader(c.text), "f.csv", Options{}))
			wantText(t, fmt.Sprint(len(table.Columns[0].Values), table.names()), c.want)
		})
	}
}

func TestStoredWorkKeepsTheRowsThatItBeganWith(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	text := lines("land,2010,2011,2012", 30, func(i int) string { return fmt.Sprintf("L%d,%d.5,%d.5,%d.5", i, i, i%7, i%5) })
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	d := must(Load(path, Options{}))
	wantText(t, describe(d), "30 [2010 2011] [2012] regress []")
	wantText(t, describe(d.AsReadIn(versions.FirstWithSeries)), "31 [column2 column3] [column4] regress []")
}
