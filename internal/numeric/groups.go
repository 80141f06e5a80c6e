package numeric

import "gonum.org/v1/gonum/stat"

// DesignEffect returns how many times the variance of the mean of some values exceeds that of independent ones,
// because those of one group are alike. It is at least 1. The values may be several measures of each row, which are pooled.
func DesignEffect(groups []int, measures ...[]float64) float64 {
	var ofRows, ofGroups float64
	placeOf := map[int]int{}
	for _, g := range groups {
		if _, known := placeOf[g]; !known {
			placeOf[g] = len(placeOf)
		}
	}
	if len(placeOf) == len(groups) {
		return 1
	}
	for _, values := range measures {
		mean := stat.Mean(values, nil)
		sums := make([]float64, len(placeOf))
		for i, v := range values {
			ofRows += (v - mean) * (v - mean)
			sums[placeOf[groups[i]]] += v - mean
		}
		for _, sum := range sums {
			ofGroups += sum * sum
		}
	}
	if effect := ofGroups / ofRows; effect > 1 && IsFinite(effect) {
		return effect
	}
	return 1
}
