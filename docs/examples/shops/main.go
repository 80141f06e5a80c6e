// Command shops writes the invented tables of docs/forecasting.md to the current folder.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"time"
)

const (
	header = "shop,month,price,sales\n"
	known  = 72 // the months of the training table
	ahead  = 6  // the months that follow it
)

// sales grow, have a yearly season, and rise when the price is cut.
func sales(rnd *rand.Rand, size float64, month int, price float64) float64 {
	season := 1 + 0.2*math.Sin(2*math.Pi*float64(month)/12)
	return size * (1 + 0.005*float64(month)) * season * 10 / price * (1 + 0.03*rnd.NormFloat64())
}

func main() {
	rnd := rand.New(rand.NewPCG(1, 0))
	var shops, north, plan, latest strings.Builder
	for i, shop := range []string{"north", "south", "west"} {
		for month := range known + ahead {
			date := time.Date(2020, time.January+time.Month(month), 1, 0, 0, 0, 0, time.UTC).Format("2006-01")
			price := 10.0
			if rnd.IntN(5) == 0 {
				price = 8
			}
			inputs := fmt.Sprintf("%s,%s,%.0f,", shop, date, price)
			row := fmt.Sprintf("%s%.0f\n", inputs, sales(rnd, 400*float64(i+1), month, price))
			if month >= known {
				plan.WriteString(inputs + "\n")
				latest.WriteString(row)
				continue
			}
			shops.WriteString(row)
			if shop == "north" {
				north.WriteString(strings.TrimPrefix(row, "north,"))
			}
		}
	}
	for name, text := range map[string]string{
		"shops.csv":  header + shops.String(),
		"plan.csv":   header + plan.String(),
		"latest.csv": header + latest.String(),
		"north.csv":  strings.TrimPrefix(header, "shop,") + north.String(),
	} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
