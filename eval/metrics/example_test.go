package metrics_test

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/eval/metrics"
)

func Example() {
	truth := []int{0, 0, 0, 1, 1}
	pred := []int{0, 0, 0, 0, 1}
	fmt.Println(metrics.Accuracy(truth, pred), metrics.BalancedAccuracy(truth, pred))
	fmt.Println(metrics.Confusion(truth, pred, 2))
	// Output:
	// 0.8 0.75
	// [[3 0] [1 1]]
}
