package expression

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

var unary = map[string]func(float64) float64{
	"abs": math.Abs, "sqrt": math.Sqrt, "exp": math.Exp,
	"log": math.Log, "ln": math.Log, "log2": math.Log2, "log10": math.Log10,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "tanh": math.Tanh,
	"floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
}

// variadic holds the functions of two or more arguments.
var variadic = map[string]func(a, b float64) float64{
	"min": func(a, b float64) float64 { return min(a, b) },
	"max": func(a, b float64) float64 { return max(a, b) },
}

var binary = map[string]func(a, b float64) float64{
	"+":  func(a, b float64) float64 { return a + b },
	"-":  func(a, b float64) float64 { return a - b },
	"*":  func(a, b float64) float64 { return a * b },
	"/":  func(a, b float64) float64 { return a / b },
	"^":  power,
	"**": power,
}

// power differs from math.Pow in that it never makes a number of NaN.
func power(a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	return math.Pow(a, b)
}

// finiteOrNaN keeps a later step, such as min, from hiding a division by zero.
func finiteOrNaN(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func checkFunction(name string) error {
	known := slices.Concat(slices.Collect(maps.Keys(unary)), slices.Collect(maps.Keys(variadic)), bounds, []string{"p"})
	if slices.Contains(known, name) {
		return nil
	}
	slices.Sort(known)
	return unknown("function", name, known)
}

func argumentsError(function, needed string, given int) error {
	return fmt.Errorf("%s takes %s, not %d", function, needed, given)
}
