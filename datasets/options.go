package datasets

import (
	"errors"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// Options say how to read a table and what its columns are for. The zero value infers everything.
// A column is given by its name or by its number, counted from 1.
type Options struct {
	Header    Header   // whether the first row holds names
	Missing   []string // spellings of a missing value besides "", "?", "NA", "NaN" and their like
	Separator string   // between cells: one character, "tab", or "space" for any run of spaces
	Decimal   Decimal  // the decimal mark
	Encoding  string   // of text that does not mark its own, such as "windows-1250"
	Skip      int      // lines above the header
	Sheet     string   // the name of a sheet in a workbook

	Targets     []string // columns to predict, by default the last not dropped. Several are numbers, or with Classify one-hot
	Drop        []string // columns to leave out
	Keep        []string // columns to use as they are, although constant, id-like or free text; "all" for every one
	Categorical []string // columns to read as categories although they hold numbers
	Task        Task     // the kind of prediction

	Dates DateOrder // how 01/02/2020 is read, or that no column holds dates
	Lags  int       // the number of earlier values of the target to add as inputs; it implies SplitByTime
	Split Splitting // how rows are set aside, to test on and in every inner split
	Group string    // a column whose equal values stay on one side of every split; it is no input

	Weight string // a column that says how much each row counts, in the loss and in the scores; it is no input

	forPanel bool // Group may list several columns, whose cells are read as text
}

// groups returns the columns of Group, given the names of all.
func (o Options) groups(names []string) []string {
	if !o.forPanel || o.Group == "" || slices.Contains(names, o.Group) {
		return listOf(o.Group)
	}
	return strings.Split(o.Group, ",")
}

// keepAll in Options.Keep stands for every column.
const keepAll = "all"

func (o Options) keepsAll() bool { return slices.Contains(o.Keep, keepAll) }

// checkReading refuses a Header, a Decimal or a DateOrder that is none of the constants.
func (o Options) checkReading() error {
	if o.Header < DetectHeader || o.Header > NoHeader {
		return option.Errorf("Options.Header", "unknown header setting %d", int(o.Header))
	}
	if o.Decimal < DetectDecimal || o.Decimal > DecimalComma {
		return option.Errorf("Options.Decimal", "unknown decimal mark %d", int(o.Decimal))
	}
	if o.Dates < DetectDates || o.Dates > NoDates {
		return option.Errorf("Options.Dates", "unknown order of dates %d", int(o.Dates))
	}
	return nil
}

var errNilSetting = errors.New("datasets: UnmarshalText on a nil pointer")

// A Task is a kind of prediction.
type Task int

// The tasks.
const (
	Auto     Task = iota // inferred from the target column
	Classify             // predict one of several classes
	Regress              // predict numbers
)

func taskNames() []string { return []string{"auto", "classify", "regress"} }

// String returns "auto", "classify" or "regress".
func (t Task) String() string { return suggest.Name(t, taskNames()) }

// MarshalText returns the same text as String.
func (t Task) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText accepts the names that String returns.
func (t *Task) UnmarshalText(text []byte) error {
	if t == nil {
		return errNilSetting
	}
	return suggest.Parse(t, "task", text, taskNames())
}

// A Header says whether the first row of a file holds column names.
type Header int

// The ways to treat the first row.
const (
	DetectHeader Header = iota // decide from the contents
	WithHeader                 // it holds names
	NoHeader                   // it holds data
)

func headerNames() []string { return []string{"auto", "yes", "no"} }

// String returns "auto", "yes" or "no".
func (h Header) String() string { return suggest.Name(h, headerNames()) }

// MarshalText returns the same text as String.
func (h Header) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText accepts the names that String returns.
func (h *Header) UnmarshalText(text []byte) error {
	if h == nil {
		return errNilSetting
	}
	return suggest.Parse(h, "header setting", text, headerNames())
}

// A Decimal is the mark between the whole part of a number and its fraction. The other mark separates thousands.
type Decimal int

// The decimal marks.
const (
	DetectDecimal Decimal = iota // decide from the contents
	DecimalPoint                 // 1,234.5
	DecimalComma                 // 1.234,5
)

func decimalNames() []string { return []string{"auto", "point", "comma"} }

// String returns "auto", "point" or "comma".
func (d Decimal) String() string { return suggest.Name(d, decimalNames()) }

// MarshalText returns the same text as String.
func (d Decimal) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText accepts the names that String returns, and the marks themselves.
func (d *Decimal) UnmarshalText(text []byte) error {
	if d == nil {
		return errNilSetting
	}
	switch string(text) {
	case ".":
		*d = DecimalPoint
	case ",":
		*d = DecimalComma
	default:
		return suggest.Parse(d, "decimal mark", text, decimalNames())
	}
	return nil
}

// A DateOrder says whether the day or the month comes first in a date such as 01/02/2020.
type DateOrder int

// The ways to read dates.
const (
	DetectDates DateOrder = iota // decide for each column from its contents
	DayFirst                     // 31/01/2020
	MonthFirst                   // 01/31/2020
	NoDates                      // dates are text, or the numbers that a workbook stores
)

func dateOrderNames() []string { return []string{"auto", "day-first", "month-first", "off"} }

// String returns "auto", "day-first", "month-first" or "off".
func (o DateOrder) String() string { return suggest.Name(o, dateOrderNames()) }

// MarshalText returns the same text as String.
func (o DateOrder) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText accepts the names that String returns.
func (o *DateOrder) UnmarshalText(text []byte) error {
	if o == nil {
		return errNilSetting
	}
	return suggest.Parse(o, "order of dates", text, dateOrderNames())
}

// A Splitting is a way to choose the rows that are set aside.
type Splitting int

// The ways to split.
const (
	AutoSplit     Splitting = iota // by time with Options.Lags, and otherwise at random
	SplitAtRandom                  // as the seed says
	SplitByTime                    // the last rows: by their dates, or else as they stand in the table
)

func splittingNames() []string { return []string{"auto", "random", "time"} }

// String returns "auto", "random" or "time".
func (s Splitting) String() string { return suggest.Name(s, splittingNames()) }

// MarshalText returns the same text as String.
func (s Splitting) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText accepts the names that String returns.
func (s *Splitting) UnmarshalText(text []byte) error {
	if s == nil {
		return errNilSetting
	}
	return suggest.Parse(s, "split", text, splittingNames())
}
