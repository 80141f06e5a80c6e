// Command loans writes the invented tables of docs/decisions.md to the current folder.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"
)

const header = "id,age,income,amount,debt_ratio,late_payments,purpose,default\n"

var purposes = []string{"car", "car", "home", "home", "other", "business"}

// loans draws a table in which about one in twenty defaults. In a downturn debts are higher, and business loans fail more often.
func loans(rnd *rand.Rand, firstID, rows int, downturn bool) string {
	var b strings.Builder
	for id := firstID; id < firstID+rows; id++ {
		age := 21 + rnd.IntN(50)
		income := 20_000 + 400*float64(age) + 6000*rnd.NormFloat64()
		amount := 0.3*income + 1200*rnd.NormFloat64()
		debt := 0.05 + 0.3*(rnd.Float64()+rnd.Float64())
		late := int(0.7 * rnd.ExpFloat64())
		purpose := purposes[rnd.IntN(len(purposes))]
		logOdds := -3.6 + 0.7*float64(late) - 0.03*float64(age-45)
		if downturn {
			debt += 0.1
		}
		if downturn && purpose == "business" {
			logOdds += 2
		}
		logOdds += 5 * (debt - 0.35)
		outcome := "no"
		if rnd.Float64() < 1/(1+math.Exp(-logOdds)) {
			outcome = "yes"
		}
		fmt.Fprintf(&b, "L%d,%d,%.0f,%.0f,%.2f,%d,%s,%s\n", id, age, income, amount, debt, late, purpose, outcome)
	}
	return b.String()
}

// The third asks for twice what such an income is usually lent.
const applicants = `id,age,income,amount,debt_ratio,late_payments,purpose
A1,52,41000,12000,0.25,0,home
A2,26,30000,9500,0.55,2,car
A3,35,30000,18000,0.30,0,other
`

func main() {
	rnd := rand.New(rand.NewPCG(1, 0))
	for _, file := range []struct{ name, text string }{
		{"loans.csv", header + loans(rnd, 1, 8000, false)},
		{"next-month.csv", header + loans(rnd, 8001, 1500, true)},
		{"applicants.csv", applicants},
	} {
		if err := os.WriteFile(file.name, []byte(file.text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
