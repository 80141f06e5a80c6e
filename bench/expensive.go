package main

import (
	"encoding/json"
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// expensive compares searches that have 20 evaluations for each dimension.
func (l *lab) expensive() error {
	heading("decades gained on random search", "exact values", "10% noise")
	for _, method := range []string{"-algo surrogate", "-algo surrogate -pop 4", "COBYQA", "Optuna", "-algo cmaes"} {
		fmt.Printf("| %s |", method)
		for _, noise := range []string{"0", "0.1"} {
			out, err := output(l.serialPython("few_evaluations.py", "score", l.path("train"), method, strconv.Itoa(l.firstSeed), noise)...)
			if err != nil {
				return err
			}
			var gains []float64
			if err := json.Unmarshal(out, &gains); err != nil {
				return err
			}
			fmt.Printf(" %.2f |", stat.Mean(gains, nil))
		}
		fmt.Println()
	}
	return nil
}
