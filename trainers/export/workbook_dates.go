package export

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// This file translates between a model's dates, which are days since 1970, and a sheet's.
//
// A sheet stores a time alone as a fraction of a day, and a date as a serial number of days. From 1 March 1900 on, all
// spreadsheets agree on those. Before it Excel is a day apart, since it counts a 29 February, and before 1900 it has only text.

const (
	serialOf1970    = 25569
	firstSoundDay   = 61 - serialOf1970 // 1 March 1900
	falseLeapSerial = 60
	endOfYear9999   = 2958466
)

// askForDate fills the cell of a date or a time of day with a typical one.
func (b *book) askForDate(row int, f datasets.Feature) {
	hasWholeDays := f.Low == math.Floor(f.Low) && f.High == math.Floor(f.High)
	typical := math.Round(f.Fill*unixday.SecondsPerDay) / unixday.SecondsPerDay // the cell is to show all that it holds
	format := "yyyy-mm-dd hh:mm:ss"
	if hasWholeDays && !isTimeOfDay(f) {
		typical, format = math.Floor(f.Fill), "yyyy-mm-dd"
	}
	switch {
	case isTimeOfDay(f):
		b.setInput(row, typical, "[hh]:mm:ss")
	case min(f.Low, typical) < firstSoundDay:
		b.setText(predictSheet, valueColumn, row, unixday.Format(typical))
		b.setStyle(predictSheet, valueColumn, row, b.inputStyle(textFormat))
	default:
		b.setInput(row, typical+serialOf1970, format)
	}
}

// howToTypeDate ends the note beside the cell.
func howToTypeDate(f datasets.Feature) string {
	if isTimeOfDay(f) {
		return ". Type it as 18:30"
	}
	return ". Type it in UTC, as 1999-12-31 or 1999-12-31 18:30"
}

// readDate returns a formula for the days since 1970 of a cell that is not empty. It rounds to a millisecond, as package unixday does.
func readDate(cell string, f datasets.Feature) string {
	return fmt.Sprintf("ROUND(IF(ISNUMBER(%s),%s,%s)*%[4]d,0)/%[4]d", cell, readSerial(cell, f), readISO(cell), 1000*unixday.SecondsPerDay)
}

// readSerial is an error for a number that is too large to be a date, such as 20200131.
func readSerial(cell string, f datasets.Feature) string {
	withinDay := "<1"
	if isTimeOfDay(f) {
		withinDay = "<=1" // 24:00, and not Excel's 1 January 1900
	}
	// DATE(1900,1,1) is 1 in Excel, and 2 where there is no false leap day.
	date := fmt.Sprintf("%[1]s-%[2]d+IF(%[1]s<%[3]d,2-DATE(1900,1,1),0)", cell, serialOf1970, falseLeapSerial)
	return fmt.Sprintf("IF(AND(%[1]s>=0,%[1]s%[2]s),%[1]s,IF(%[1]s<%[3]d,%[4]s,NA()))", cell, withinDay, endOfYear9999, date)
}

// readISO is an error for text that is neither an ISO 8601 date nor a time, since a sheet would read 01/02/2020 by its own locale.
// The sheet is given the same date 2000 years later. The calendar repeats in that time, and Excel knows no year before 1900.
func readISO(cell string) string {
	const daysIn2000Years = 5 * 146097
	text := fmt.Sprintf(`TRIM(SUBSTITUTE(%s,"T"," "))`, cell)
	later := fmt.Sprintf(`IF(MID(%[1]s,5,1)="-",(LEFT(%[1]s,4)+2000)&MID(%[1]s,5,99),IF(FIND(":",%[1]s)<4,"3970-01-01 "&%[1]s,NA()))`, text)
	return fmt.Sprintf("VALUE(%s)-%d", later, daysIn2000Years+serialOf1970)
}
