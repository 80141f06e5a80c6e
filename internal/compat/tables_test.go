//go:build compat

package compat

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/xuri/excelize/v2"
)

// sampleTables returns the text of the tables that the tests train on, by file name.
var sampleTables = sync.OnceValue(func() map[string]string {
	shop := shopTable(120, 1)
	fresh := shopTable(20, 2)
	return map[string]string{
		"shop.csv":        shop,
		"fresh.csv":       fresh + "4.5,2.5,mauve,small,20.5\n", // with a category that training never saw
		"long.csv":        shopTable(1500, 3),
		"skewed.csv":      skewedTable(),
		"series.csv":      monthlySeries(),
		"backwards.csv":   yearsNewestFirst(),
		"dated.csv":       withDates(shop),
		"dated.xlsx":      datedWorkbook(),
		"escaped.arff":    escapedARFF(),
		"czech.csv":       inCzechFormat(shop),
		"czech-fresh.csv": inCzechFormat(fresh),
	}
})

// shopTable has numbers, categories and missing values. Its targets are kind, with three classes, and price.
func shopTable(rows int, seed uint64) string {
	rnd := rand.New(rand.NewPCG(seed, 0))
	colours := []string{"red", "green", "blue"}
	kinds := []string{"small", "medium", "large"}
	var table strings.Builder
	table.WriteString("size,age,colour,kind,price\n")
	for row := range rows {
		size := 9 * rnd.Float64()
		age := 6 * rnd.Float64()
		colour := rnd.IntN(len(colours))
		kind := int(0.8*size+1.8*rnd.Float64()) / 3
		price := 10 + 3*size + 4*math.Sin(age) + 2*float64(colour) + rnd.NormFloat64()

		ageCell := fmt.Sprintf("%.2f", age)
		if row%11 == 5 {
			ageCell = "NA"
		}
		colourCell := colours[colour]
		if row%17 == 8 {
			colourCell = "NA"
		}
		fmt.Fprintf(&table, "%.2f,%s,%s,%s,%.2f\n", size, ageCell, colourCell, kinds[kind], price)
	}
	return table.String()
}

// skewedTable has an outlier, a heavy tail, and too many categories for an input each.
func skewedTable() string {
	const rows, towns = 500, 120
	rnd := rand.New(rand.NewPCG(4, 0))
	var table strings.Builder
	table.WriteString("town,income,height,spend\n")
	for row := range rows {
		town := rnd.IntN(towns)
		income := math.Exp(2.5 * rnd.NormFloat64())
		height := 1 + rnd.Float64()
		spend := math.Sin(float64(town)) + math.Tanh(math.Log(income))*height + 0.1*rnd.NormFloat64()
		if row%200 == 7 {
			height = 999
		}
		fmt.Fprintf(&table, "t%d,%.4g,%.2f,%.3f\n", town, income, height, spend)
	}
	return table.String()
}

// monthlySeries has a trend and a season.
func monthlySeries() string {
	rnd := rand.New(rand.NewPCG(5, 0))
	var table strings.Builder
	table.WriteString("month,sales\n")
	for month := range 150 {
		date := time.Date(2010, time.Month(1+month), 1, 0, 0, 0, 0, time.UTC)
		sales := 100 + float64(month) + 10*math.Sin(math.Pi*float64(month)/6) + 2*rnd.NormFloat64()
		fmt.Fprintf(&table, "%s,%.1f\n", date.Format(time.DateOnly), sales)
	}
	return table.String()
}

// czechFlags tell the command how to read what inCzechFormat writes.
const czechFlags = "-sep ; -decimal comma -encoding windows-1250 -na nic -skip 1"

// inCzechFormat rewrites a table so that it needs each setting that a model remembers about its file.
func inCzechFormat(table string) string {
	const redInWindows1250 = "\xe8erven\xe1"
	cells := strings.NewReplacer(",", ";", ".", ",", "NA", "nic", "red", redInWindows1250)
	return "a;b;c;d;e\n" + cells.Replace(table)
}

// withDates puts two columns before a table: dates that are all different, and dates that repeat.
func withDates(table string) string {
	var dated strings.Builder
	for i, line := range slices.Collect(strings.Lines(table)) {
		day := time.Date(2020, 1, i, 0, 0, 0, 0, time.UTC)
		if i == 0 {
			dated.WriteString("day,month," + line)
			continue
		}
		dated.WriteString(day.Format("2006-01-02,Jan 2006,") + line)
	}
	return dated.String()
}

// datedWorkbook has dates, booleans and a merged range among its inputs.
func datedWorkbook() string {
	book := excelize.NewFile()
	_ = book.SetSheetRow("Sheet1", "A1", &[]string{"day", "site", "open", "price"})
	for i := range 60 {
		day := time.Date(2020, 1, 3*i, 0, 0, 0, 0, time.UTC)
		_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]any{day, []string{"north", "south"}[i/5%2], i%3 == 0, 0.5 + float64(i+i%3)})
	}
	_ = book.MergeCell("Sheet1", "B2", "B6")
	b, _ := book.WriteToBuffer()
	return b.String()
}

// escapedARFF has labels that the released command reads unlike Weka does.
func escapedARFF() string {
	text := "@relation r\n@attribute k {'a\\tb',NA,Abc,abc}\n@attribute x real\n@attribute y real\n@data\n"
	for i := range 60 {
		text += fmt.Sprintf("%s,%d,%d.5\n", []string{`'a\tb'`, "NA", "Abc", "abc"}[i%4], i%7, i%4+i%7)
	}
	return text
}

// yearsNewestFirst is a series that the release of version 2 took in the order of the file.
func yearsNewestFirst() string {
	text := "year,output\n"
	for age := range 50 {
		text += fmt.Sprintf("%d,%d.5\n", 2024-age, 200-2*age+age*age%5)
	}
	return text
}
