package main

import (
	"fmt"
	"slices"
)

// command times train minimize on a Python program that sleeps, with one copy of it and with four.
func (l *lab) command() error {
	heading("coordinates", "1 worker", "4 workers", "speed-up", "same result")
	for _, dim := range []string{"2", "10"} {
		minimize := func(workers string) (reading, error) {
			flags := []string{"minimize", "-json", "-lower", "-5", "-upper", "5", "-dim", dim, "-evals", "400", "-algo", "cmaes"}
			return l.measure(slices.Concat([]string{l.path("train")}, flags, []string{"-workers", workers, "--"}, l.python("sleepy.py"))...)
		}
		var alone, shared []reading
		same := true
		for range l.repeats {
			one, err := minimize("1")
			if err != nil {
				return err
			}
			four, err := minimize("4")
			if err != nil {
				return err
			}
			alone, shared = append(alone, one), append(shared, four)
			same = same && one.Best == four.Best
		}
		one, four := median(alone, wall), median(shared, wall)
		fmt.Printf("| %s | %.2f s | %.2f s | %.2f | %v |\n", dim, one, four, one/four, same)
	}
	return nil
}
