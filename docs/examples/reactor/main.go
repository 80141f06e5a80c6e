// Command reactor simulates the invented process of docs/decisions.md.
// Without arguments it writes a designed experiment to runs.csv. Given a setting, it writes ten runs of that to confirmation.csv.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"strings"
)

const header = "temperature,minutes,catalyst,solvent,yield,impurity\n"

type setting struct {
	temperature, minutes, catalyst float64
	solvent                        string
}

// run returns a row of the table. Heat and time raise the yield up to a point, and the impurity without end.
func (s setting) run(rnd *rand.Rand) string {
	t, m, c := (s.temperature-80)/20, (s.minutes-60)/30, s.catalyst-1.5 // each from −1 to 1
	yield := 78 + 7*t + 5*m + 4*c - 6*t*t - 4*m*m - 1.5*c*c - 2*t*m
	impurity := 2.4 + 1.1*t + 0.6*m + 0.2*c + 0.4*t*t + 0.3*t*m
	if s.solvent == "toluene" {
		yield += 3
		impurity += 0.8
	}
	yield += 0.8 * rnd.NormFloat64()
	impurity += 0.08 * rnd.NormFloat64()
	return fmt.Sprintf("%v,%v,%v,%s,%.1f,%.2f\n", s.temperature, s.minutes, s.catalyst, s.solvent, yield, impurity)
}

// factorial runs every combination of three levels, in each solvent.
func factorial(rnd *rand.Rand) string {
	var b strings.Builder
	for _, solvent := range []string{"ethanol", "toluene"} {
		for _, temperature := range []float64{60, 80, 100} {
			for _, minutes := range []float64{30, 60, 90} {
				for _, catalyst := range []float64{0.5, 1.5, 2.5} {
					b.WriteString(setting{temperature, minutes, catalyst, solvent}.run(rnd))
				}
			}
		}
	}
	return b.String()
}

func main() {
	if len(os.Args) == 1 {
		save("runs.csv", factorial(rand.New(rand.NewPCG(1, 1))))
		return
	}
	var s setting
	_, err := fmt.Sscan(strings.Join(os.Args[1:], " "), &s.temperature, &s.minutes, &s.catalyst, &s.solvent)
	if err != nil || s.solvent != "ethanol" && s.solvent != "toluene" {
		log.Fatal("usage: reactor [TEMPERATURE MINUTES CATALYST ethanol|toluene]")
	}
	rnd := rand.New(rand.NewPCG(1, 5))
	var rows strings.Builder
	for range 10 {
		rows.WriteString(s.run(rnd))
	}
	save("confirmation.csv", rows.String())
}

func save(path, rows string) {
	if err := os.WriteFile(path, []byte(header+rows), 0o644); err != nil {
		log.Fatal(err)
	}
}
