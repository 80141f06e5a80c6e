package cli

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
)

// loadData reads -data. The column of weights of the model of -init is the default of -weight, if the table has it.
// If it does not, the fit warns that the weighting has ended.
func (o *fitOptions) loadData() (*datasets.Dataset, error) {
	initIsWeighted := o.config.Init != nil && o.config.Init.Encoder().Weight != ""
	if !initIsWeighted || slices.Contains(o.set.givenNames(), "weight") || isBuiltin(o.data) {
		return datasets.Load(o.data, o.read)
	}
	table, err := o.readTable()
	if err != nil {
		return nil, err
	}
	o.read.Weight = weightColumn(table, o.config.Init.Encoder(), o.read.Drop)
	return datasets.New(table, o.read)
}

func (o *fitOptions) readTable() (*datasets.Table, error) {
	if o.data == "-" {
		return datasets.Read(os.Stdin, "stdin", o.read)
	}
	return datasets.Open(o.data, o.read)
}

// weightColumn returns the name that a table has for the weights of a model, or "" if it lacks them or they are dropped.
func weightColumn(t *datasets.Table, enc *datasets.Encoder, dropped []string) string {
	features := slices.Concat(enc.Inputs, enc.Targets, enc.OneHot)
	for j, c := range t.Columns {
		isFeature := slices.ContainsFunc(features, func(f datasets.Feature) bool { return f.Name == c.Name })
		refersToIt := func(ref string) bool { return strings.EqualFold(ref, c.Name) || ref == strconv.Itoa(j+1) }
		isDropped := slices.ContainsFunc(dropped, refersToIt)
		if strings.EqualFold(c.Name, enc.Weight) && !isFeature && !isDropped {
			return c.Name
		}
	}
	return ""
}
