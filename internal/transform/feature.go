// Package transform holds the encoding of a column as a list of steps.
//
// Each step says in one place how it is fitted and applied, what its formula is for the exports, and how a report
// describes it. A column of numbers goes through some mappings, which give one input of the network. Expansions
// then add more inputs, from the column as it was. A column of categories has expansions alone.
// Combinations come last, and add inputs that they compute from those of several columns.
package transform

import (
	"slices"
	"unsafe"
)

// The steps, in the order in which they apply. A column has those whose usedBy says so.
var (
	mappings   = []*mapping{&differencing, &imputation, &centring, &clipping, &tailCompression, &scaling}
	expansions = []*expansion{&calendar, &oneHotEncoding, &targetEncoding, &missingIndicator}
)

// A Feature holds the fitted parameters of a column's steps. It is a datasets.Feature, which documents them.
type Feature = fields[int]

// fields must match datasets.Feature, or no call of [View] compiles. O stands for datasets.DateOrder.
type fields[O ~int] = struct {
	Name       string      `json:"name"`
	Position   int         `json:"position"`
	Categories []string    `json:"categories,omitempty"`
	Fill       float64     `json:"fill"`
	Offset     float64     `json:"offset"`
	Scale      float64     `json:"scale"`
	Limit      float64     `json:"limit,omitzero"`
	Spread     float64     `json:"spread,omitzero"`
	Horizon    float64     `json:"horizon,omitzero"`
	Codes      [][]float64 `json:"codes,omitzero"`
	Low        float64     `json:"low,omitzero"`
	High       float64     `json:"high,omitzero"`
	Date       bool        `json:"date,omitzero"`
	Order      O           `json:"order,omitzero"`
	Strays     bool        `json:"strays,omitzero"`
	FirstYear  int         `json:"first_year,omitzero"`
	Cycles     []float64   `json:"cycles,omitzero"`
	Lag        int         `json:"lag,omitzero"`
	From       int         `json:"from,omitzero"`
	Indicator  bool        `json:"indicator,omitzero"`
}

// View returns a slice of datasets.Feature as this package's type, with the same memory.
//
// Package datasets encodes with this one, so this one cannot import it. And its type
// cannot move here, since it is released. The constraint guarantees that the layouts are equal.
func View[F ~fields[O], O ~int](features []F) []Feature {
	return unsafe.Slice((*Feature)(unsafe.Pointer(unsafe.SliceData(features))), len(features))
}

func isNumber(f *Feature) bool { return len(f.Categories) == 0 }

// DatesNamed returns the index of the feature with the given name if it holds dates, and otherwise −1.
func DatesNamed(features []Feature, name string) int {
	return slices.IndexFunc(features, func(f Feature) bool { return f.Date && f.Name == name })
}
