package datasets

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/wolfnet-go/wolfnet/internal/versions"
)

// column returns a table with the given cells in the input c.
func column(separator string, cells ...string) string {
	return lines("c"+separator+"y", len(cells), func(i int) string { return fmt.Sprintf(`"%s"%s%d`, cells[i], separator, 100+i*i) })
}

// stored returns the encoder of d as a model file gives it back.
func stored(t *testing.T, d *Dataset) *Encoder {
	t.Helper()
	data, err := json.Marshal(must(NewEncoder(d, Standard)))
	if err != nil {
		t.Fatal(err)
	}
	e := new(Encoder)
	if err := json.Unmarshal(data, e); err != nil {
		t.Fatal(err)
	}
	return e
}

// wantNewRows checks that Match and Scan both give the wanted inputs.
func wantNewRows(t *testing.T, e *Encoder, text, want string) {
	t.Helper()
	wantText(t, fmt.Sprint(rawRows(must(matchText(e, text)))), want)
	rows, _, err := scanText(e, text)
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, fmt.Sprint(rows), want)
}

func TestWordsThatStandForNumbers(t *testing.T) {
	for name, c := range map[string]struct{ text, want, warning string }{
		"dollars": {
			column(",", "$1,200.50", "-$3", "($4.25)", "7", "$ -", "."), "[[1200.5] [-3] [-4.25] [7] [0] [NaN]]", `"." on line 7`,
		},
		"thousands":   {column(",", "$950", "$1,200", "$12,000"), "[[950] [1200] [12000]]", `"$1,200" was read as 1200; use`},
		"euros":       {column(";", "1.200 €", "3,5 €", "4 €"), "[[1200] [3.5] [4]]", `"1.200 €" was read as 1200`},
		"percent":     {column(",", "5.1%", "-7 %", "0"), "[[0.051] [-0.07] [0]]", "was read as"},
		"hours":       {column(",", "25:10", "1:05", "0:30"), "[[90600] [3900] [1800]]", "count in seconds"},
		"race":        {column(",", "59:30", "1:02:10.5", "48:00"), "[[3570] [3730.5] [2880]]", `"48:00" was read as 2880`},
		"placeholder": {column(",", "1.5", "..", "2.5", "***", "3", "4"), "[[1.5] [NaN] [2.5] [NaN] [3] [4]]", `".." on line 3`},
		"scale":       {column(",", "1", ".", "2", ".", "1", "2"), "[[1] [NaN] [2] [NaN] [1] [2]]", `"." on line 3`},
		"signs":       {column(",", "-", "0", "+", "-", "0", "+"), "[[2] [0] [1] [2] [0] [1]]", ""},
		"ratios":      {column(",", "70:30", "50:50", "70:30", "50:50"), "[[1] [0] [1] [0]]", ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := must(parse(c.text, Options{}))
			wantText(t, fmt.Sprint(rawRows(d)), c.want)
			wantWarning(t, d, c.warning)
			e := stored(t, d)
			wantNewRows(t, e, c.text, c.want)
			wantText(t, fmt.Sprint(rawRows(must(e.Align(d)))), c.want)
		})
	}
}

func TestAmountsInDoubtAreNotRead(t *testing.T) {
	for want, cells := range map[string][]string{
		`"5%" is not a number`:      {"5%", "7", "8%"},
		`"1,200 €" is not a number`: {"1,200 €", "3,400 €"},
		`"1.200 €" is not a number`: {"1.200 €", "876 €"},
		`"$1.5" is not a number`:    {"$1.5", "$2,5"},
		`"ask" is not a number`:     {"$1", "$2", "ask", "$4"},
	} {
		_, err := parse(column(",", cells...), Options{})
		wantError(t, err, want)
	}
}

func TestNewDataKeepTheUnitOfTraining(t *testing.T) {
	dollars := stored(t, must(parse(column(",", "$1,200.50", "$3"), Options{})))
	wantNewRows(t, dollars, "c\n\"$1,300\"\n8\n", "[[1300] [8]]")
	wantNewRows(t, dollars, "c;other\n$1.300;0,5\n", "[[1300]]")
	plain := stored(t, must(parse(column(",", "5", "7"), Options{})))
	clock := stored(t, must(parse(column(",", "30:00:00", "1:00:00"), Options{})))
	for cell, e := range map[string]*Encoder{"€5": dollars, "5%": plain, "59:30": clock} {
		_, err := matchText(e, column(",", cell))
		wantError(t, err, cell, "is not a number")
		_, _, err = scanText(e, column(",", cell))
		wantError(t, err, cell, "is not a number")
	}
	_, err := plain.Align(must(parse(column(",", "5%", "7%"), Options{})))
	wantError(t, err, `"5%" is not a number`)

	labels := stored(t, must(parse(column(",", "5%", "7%"), Options{Categorical: []string{"c"}})))
	wantText(t, fmt.Sprint(rawRows(must(labels.Align(must(parse(column(",", "7%", "5%"), Options{})))))), "[[1] [0]]")
}

func TestATargetOfDurationsOrAmountsMeansRegression(t *testing.T) {
	d := must(parse(column(",", "3:10:35", "4:00:00", "0:00:01"), Options{Targets: []string{"c"}}))
	wantText(t, fmt.Sprint(d.Task(), targetValues(d)), "regress [11435 14400 1]")
	wantText(t, fmt.Sprint(targetValues(must(matchText(stored(t, d), column(",", "1:00:01"))))), "[3601]")

	prices := column(",", "$5", "$9", "$5", "$9", "$5", "$9")
	wantText(t, fmt.Sprint(must(parse(prices, Options{Targets: []string{"c"}})).Task()), "regress")
	asClasses := Options{Targets: []string{"c"}, Task: Classify, Categorical: []string{"c"}}
	wantText(t, fmt.Sprint(must(parse(prices, asClasses)).Classes()), "[$5 $9]")
}

func TestAWorkbooksTimesReadAsTheirText(t *testing.T) {
	const csv = "hour,took,y\n23:00,25:30:00,1.5\n24:00,0:00:30,2.5\n1:00,48:00:00,4.5\n"
	book := excelize.NewFile()
	rows := [][]any{{"hour", "took", "y"}, {23.0 / 24, 25.5 / 24, 1.5}, {1, 30.0 / 86400, 2.5}, {1.0 / 24, 2, 4.5}}
	for i, row := range rows {
		_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row)
	}
	for letter, format := range map[string]int{"A": 20, "B": 46} {
		style, _ := book.NewStyle(&excelize.Style{NumFmt: format})
		_ = book.SetCellStyle("Sheet1", letter+"2", letter+"4", style)
	}
	var file bytes.Buffer
	if err := book.Write(&file); err != nil {
		t.Fatal(err)
	}
	wantText(t, fmt.Sprint(rawRows(must(parse(file.String(), Options{})))), fmt.Sprint(rawRows(must(parse(csv, Options{})))))
}

func TestAMissingValueMatchesByValue(t *testing.T) {
	d := must(parse(column(",", "1.5", "-999.0", "2.5", "-9.99e2"), Options{Missing: []string{"-999"}}))
	wantText(t, fmt.Sprint(rawRows(d)), "[[1.5] [NaN] [2.5] [NaN]]")
	wantNewRows(t, stored(t, d), "c\n-999.00\n3\n", "[[NaN] [3]]")
	wantText(t, fmt.Sprint(rawRows(d.AsReadIn(versions.FirstWithSeries))), "[[1.5] [-999] [2.5] [-999]]")
}

func TestAmountsCountAsNumbersAroundTheTable(t *testing.T) {
	d := must(parse(column(",", "$1.50", "-$999.00", "$2.50"), Options{Missing: []string{"-999"}}))
	wantText(t, fmt.Sprint(rawRows(d)), "[[1.5] [NaN] [2.5]]")
	wantNewRows(t, stored(t, d), "c\n$-999\n$3\n", "[[NaN] [3]]")

	const unnamed = "blue,24%,$565\nred,3%,$70\nteal,9%,$12\nred,11%,$8\n"
	d = must(parse(unnamed, Options{}))
	wantText(t, describe(d), "4 [column1 column2] [column3] regress []")
	wantNewRows(t, stored(t, d), "pink,5%\n", "[[NaN 0.05]]")
	wantText(t, describe(must(parse("name,5%,50%\na,1.5,2.5\nb,2.5,7.5\n", Options{}))), "2 [name 5%] [50%] regress []")

	wantWarning(t, must(parse("a,y\n$1,$20\n$2,$10\n$4,$50\n$8,$5\n$15,$85\n", Options{})), "skipped 1 row of totals")
	wantText(t, fmt.Sprint(rawRows(must(parse(`{"c":"5%","y":1.5}`+"\n"+`{"c":"7%","y":2.5}`, Options{})))), "[[0.05] [0.07]]")
}

func TestAFrequentSentinelGetsAWarning(t *testing.T) {
	withEvery := func(code string, first float64) string {
		return lines("c,y", 60, func(i int) string {
			if i%4 == 0 {
				return fmt.Sprint(code, ",", i%7, ".5")
			}
			return fmt.Sprint(first+float64(i*i)/7, ",", i%7, ".5")
		})
	}
	wantWarning(t, must(parse(withEvery("-200", 0), Options{})), "has -200 in 15 rows")
	wantWarning(t, must(parse(withEvery("9999", 0), Options{})), "has 9999 in 15 rows")
	wantWarning(t, must(parse(withEvery("0", 5000), Options{})), "")
	wantWarning(t, must(parse(withEvery("500", 0), Options{})), "")
}

func TestNAIsALabelInAColumnThatIsKeptByName(t *testing.T) {
	const text = "a,region\n1.5,NA\n2.5,EU\n3.5,?\n4.5,APAC\n5.5,NA\n"
	for _, keep := range [][]string{nil, {"all"}} {
		d := must(parse(text, Options{Keep: keep}))
		wantText(t, fmt.Sprint(d.Len(), d.Classes()), "2 [APAC EU]")
		wantWarning(t, d, `has "NA" in 2 rows`)
	}
	d := must(New(must(Read(strings.NewReader(text), "f.csv", Options{})), Options{Keep: []string{"region"}}))
	wantText(t, fmt.Sprint(d.Len(), d.Classes()), "4 [APAC EU NA]")
	wantText(t, fmt.Sprint(targetValues(must(matchText(stored(t, d), text)))), "[2 1 NaN 0 2]")
	d = must(parse(text, Options{Keep: []string{"region"}, Missing: []string{"NA"}}))
	wantText(t, fmt.Sprint(d.Classes()), "[APAC EU]")
}

func TestTheSecondEditionReadsAsItDid(t *testing.T) {
	const text = "a,b,y\n1.5,5%,1.5\n-999.0,6%,2.5\n2.5,7%,4.5\n3.5,8%,0.5\n\n,,7.5\n"
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	d := must(Load(path, Options{Missing: []string{"-999"}}))
	released := d.AsReadIn(versions.FirstWithSeries)
	wantText(t, fmt.Sprint(d.Inputs(), released.Inputs(), rawRows(released)[1]), "[a b] [a] [-999]")
	e := stored(t, released)
	wantNewRows(t, e, "a\n-999.0\n", "[[-999]]")
	wantText(t, must(e.Align(d)).Fingerprint(), released.Fingerprint())
	_, _, err := scanText(e, "a\n.\n")
	wantError(t, err, "is not a number")
}
