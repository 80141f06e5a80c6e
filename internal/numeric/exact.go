package numeric

import (
	"fmt"
	"math/big"
	"reflect"
)

// ExactFloat converts v, which is an integer or a float of any type. It refuses an integer that would be rounded.
func ExactFloat(v reflect.Value) (float64, error) {
	var integer big.Int
	switch {
	case v.CanFloat():
		return v.Float(), nil
	case v.CanInt():
		integer.SetInt64(v.Int())
	default:
		integer.SetUint64(v.Uint())
	}
	x, accuracy := integer.Float64()
	if accuracy != big.Exact {
		return 0, fmt.Errorf("%s has more digits than a float64 holds", integer.String())
	}
	return x, nil
}
