package eval

import (
	"encoding/json"
	"maps"
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// A Metric is one measure of a model's predictions.
type Metric int

// The metrics. For classes, MSE is the squared error of the scores, summed over
// the classes, or that of the second class alone if there are two. With two classes
// F1, Precision and Recall are those of the class that was rarer in training; with more, they and AUC are
// means over the classes. Regression errors are in the targets' units, and averaged over them;
// RMSE is the root of that mean MSE. If the rows have weights, every metric is weighted.
const (
	Accuracy Metric = iota
	BalancedAccuracy
	F1
	AUC
	MSE
	RMSE
	MAE
	R2
	MAPE // as a share, and absent if a target is 0
	Correlation
	Precision
	Recall
	MCC
	LogLoss
	Cost // the mean cost of a row, for a model with costs: that of its class if it is missed, and otherwise 0
)

var metricNames = []string{
	"accuracy", "balanced_accuracy", "f1", "auc", "mse", "rmse", "mae", "r2",
	"mape", "correlation", "precision", "recall", "mcc", "log_loss", "cost",
}

// String returns the metric's name, such as "balanced_accuracy".
func (m Metric) String() string { return suggest.Name(m, metricNames) }

// MarshalText returns the metric's name.
func (m Metric) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a metric's name.
func (m *Metric) UnmarshalText(text []byte) error {
	return suggest.Parse(m, "metric", text, metricNames)
}

// HigherIsBetter is false for the errors, and true for the other metrics.
func (m Metric) HigherIsBetter() bool {
	return !slices.Contains([]Metric{MSE, RMSE, MAE, MAPE, LogLoss, Cost}, m)
}

// Scores holds the metrics that suit a task. One that the rows leave undefined is NaN, and null in JSON.
type Scores map[Metric]float64

// Metrics returns the keys of s in order.
func (s Scores) Metrics() []Metric { return slices.Sorted(maps.Keys(s)) }

// MarshalJSON writes an object with the metrics' names as keys.
func (s Scores) MarshalJSON() ([]byte, error) {
	finite := make(map[Metric]*float64, len(s))
	for m, v := range s {
		if !numeric.IsFinite(v) {
			finite[m] = nil
		} else {
			finite[m] = &v
		}
	}
	return json.Marshal(finite)
}

func (s Scores) has(m Metric) bool {
	_, ok := s[m]
	return ok
}

// get returns NaN for a metric that s lacks.
func (s Scores) get(m Metric) float64 {
	if v, ok := s[m]; ok {
		return v
	}
	return math.NaN()
}
