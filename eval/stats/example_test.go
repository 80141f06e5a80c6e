package stats_test

import (
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/eval/stats"
)

func ExampleRankSum() {
	gwo := []float64{0.11, 0.12, 0.12, 0.15, 0.21}
	random := []float64{0.21, 0.34, 0.35, 0.40, 0.52}
	test, err := stats.RankSum(gwo, random)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("U = %g, p = %.3f, gwo is lower: %t\n", test.Statistic, test.P, test.Sign < 0)
	fmt.Printf("with 3 runs, p is at least %.1f\n", stats.RankSumMinP(3, 3))
	// Output:
	// U = 0.5, p = 0.016, gwo is lower: true
	// with 3 runs, p is at least 0.1
}
