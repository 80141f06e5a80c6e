package stats

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// CompareMeanRanks is [Ranking.Compare] for every two treatments i and j, at [i][j], with exact p-values.
// They come from all the ways to assign each block's midranks to the treatments, so they hold with ties and on few blocks.
// They are not corrected for the other comparisons; see [Holm].
func CompareMeanRanks(blocks [][]float64) ([][]Test, error) {
	r, err := Friedman(blocks)
	if err != nil {
		return nil, err
	}
	k := len(r.MeanRanks)
	sums := make([]float64, k)
	chances := []float64{1}
	for _, block := range blocks {
		ranks, _ := midranks(block)
		floats.Add(sums, ranks)
		chances = convolve(chances, gapChances(ranks))
	}
	noGap := len(chances) / 2
	pOfGap := map[int]float64{} // with many treatments there are far fewer gaps than pairs
	tests := make([][]Test, k)
	for i := range tests {
		for j := range k {
			gap := sums[i] - sums[j]
			steps := doubled(math.Abs(gap))
			if _, known := pOfGap[steps]; !known {
				pOfGap[steps] = tails(chances, noGap+steps)
			}
			tests[i] = append(tests[i], Test{
				Statistic: gap / float64(r.Blocks) / standardError(k, r.Blocks),
				P:         pOfGap[steps],
				Sign:      cmp.Compare(gap, 0),
				Exact:     true,
			})
		}
	}
	return tests, nil
}

// MeanRanksMinP returns the p-value of [CompareMeanRanks] for two of k treatments that come first and last
// in each of n blocks without ties, which is the smallest there is.
func MeanRanksMinP(k, n int) float64 {
	if k < 2 || n < 1 {
		return 1
	}
	return 2 * math.Pow(float64(k)*float64(k-1), -float64(n))
}

// gapChances returns the chance of each doubled difference between two of the ranks, with that of 0 in the middle.
func gapChances(ranks []float64) []float64 {
	k := len(ranks)
	if k == 1 {
		return []float64{1}
	}
	widest := doubled(floats.Max(ranks) - floats.Min(ranks))
	chances := make([]float64, 2*widest+1)
	for i, x := range ranks {
		for j, y := range ranks {
			if i != j {
				chances[widest+doubled(x-y)]++
			}
		}
	}
	floats.Scale(1/float64(k*(k-1)), chances)
	return chances
}

// convolve returns the distribution of the sum of two independent indices.
func convolve(x, y []float64) []float64 {
	sum := make([]float64, len(x)+len(y)-1)
	for shift, chance := range y {
		floats.AddScaled(sum[shift:shift+len(x)], chance, x)
	}
	return sum
}
