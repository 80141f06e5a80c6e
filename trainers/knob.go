package trainers

import (
	"os"
	"strconv"
)

func knob(k string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("K_"+k), 64); err == nil {
		return v
	}
	return d
}
