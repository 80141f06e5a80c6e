// Package onnx exports a model for ONNX runtimes (IR version 8, opset 13).
//
// The graph's one input, "input", is a float32 matrix with a column for each of the
// model's input columns, unscaled: a number, the index of a category, or NaN if it is
// missing. A regression has the output "values". A classifier has "scores" and "class",
// an index. The metadata holds the JSON lists "columns", "categories" (one list for
// each column, empty for numbers), "targets" and "classes", and the word "task".
// For a model with costs, "class" has the largest cost × score, and the list "costs" has one for each class.
//
// A date is passed as the days since the midnight, in UTC, of its column's entry in the list "origins",
// which is empty for other columns. A lag is a column like any other: "sales[t-2]" is the target two rows earlier.
package onnx

import (
	"cmp"
	"encoding/json"
	"io"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/internal/equations"
)

const (
	irVersion = 8
	opset     = 13
	producer  = "wolfnet"
)

// Write writes m as an ONNX model, with its imputing, scaling and one-hot encoding in the graph.
// [Warnings] tells whether float32 is too coarse for it.
func Write(w io.Writer, m *trainers.Model) error {
	description, err := equations.Describe(m, equations.Options{Origin: origin})
	if err != nil {
		return err
	}
	g, err := translate(description)
	if err != nil {
		return err
	}
	operators := message{}.number(opsetVersion, opset)
	model := message{}.
		number(modelIRVersion, irVersion).
		text(modelProducer, producer).
		bytes(modelGraph, g.message).
		bytes(modelOpset, operators)
	for _, e := range metadata(m) {
		encoded := message{}.text(entryKey, e.key).text(entryValue, e.value)
		model = model.bytes(modelMetadata, encoded)
	}
	_, err = w.Write(model)
	return err
}

// origin returns the day that a column of dates is counted from, in days since 1970.
// It is the day of the training median: counted from 1970, a float32 would be minutes out.
func origin(f datasets.Feature) float64 { return math.Floor(f.Fill) }

func spellOrigin(f datasets.Feature) string {
	if !f.Date {
		return ""
	}
	return unixday.Format(origin(f))
}

// An entry is one item of a model's metadata.
type entry struct{ key, value string }

func metadata(m *trainers.Model) []entry {
	enc := m.Encoder()
	var columns, origins, targets []string
	var categories [][]string
	for _, f := range enc.Inputs {
		columns = append(columns, f.Name)
		origins = append(origins, spellOrigin(f))
		categories = append(categories, notNil(f.Categories))
	}
	for _, f := range enc.Targets {
		targets = append(targets, f.Name)
	}
	entries := []entry{
		{"task", enc.Task.String()},
		{"columns", jsonList(columns)},
		{"categories", jsonList(categories)},
		{"targets", jsonList(targets)},
		{"classes", jsonList(enc.Classes)},
	}
	if cmp.Or(origins...) != "" {
		entries = append(entries, entry{"origins", jsonList(origins)})
	}
	if costs := m.Costs(); costs != nil {
		entries = append(entries, entry{"costs", jsonList(costs)})
	}
	return entries
}

func jsonList[T string | []string | float64](items []T) string {
	data, _ := json.Marshal(notNil(items)) // strings and finite numbers always encode
	return string(data)
}

// notNil makes an empty list encode as [], not as null.
func notNil[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}
