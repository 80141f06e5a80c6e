package crossval

import (
	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// fewestRows is the least size of a fold that is scored on its own. Even there, chance alone makes 1 − R² two fifths too large.
const fewestRows = 10

// WhyPool says why the mean of the folds' own scores would mislead, as in "a fold has only 1 row". It returns "" if it would not.
func WhyPool(splits []datasets.Fold) string {
	smallest := fewestRows
	for _, s := range splits {
		smallest = min(smallest, s.Test.Len())
	}
	switch {
	case smallest < fewestRows:
		return "a fold has only " + plural.Count(smallest, "row")
	case splits[0].Test.Task() == datasets.Classify:
		if someFoldLacksAClass(splits) {
			return "a fold lacks a class"
		}
	case someFoldIsConstant(splits):
		return "a target is constant in a fold"
	}
	return ""
}

// someFoldLacksAClass reports whether one that is tested on is absent from a fold, whose AUC, F1 and balanced accuracy then omit it.
func someFoldLacksAClass(splits []datasets.Fold) bool {
	foldsWith := map[float64]int{}
	for _, s := range splits {
		present := map[float64]bool{}
		rows := s.Test.Labelled()
		for i := range rows.Len() {
			present[rows.Target(i, 0)] = true
		}
		for class := range present {
			foldsWith[class]++
		}
	}
	for _, n := range foldsWith {
		if n < len(splits) {
			return true
		}
	}
	return false
}

// someFoldIsConstant reports whether a target has one value in a fold, whose R² then means nothing.
func someFoldIsConstant(splits []datasets.Fold) bool {
	for _, s := range splits {
		for k := range s.Test.Targets() {
			if !varies(s.Test, k) {
				return true
			}
		}
	}
	return false
}

func varies(d *datasets.Dataset, k int) bool {
	for i := range d.Len() {
		if d.Target(i, k) != d.Target(0, k) {
			return true
		}
	}
	return false
}
