package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// A spelling is a way to write the cells of a CSV file.
type spelling struct {
	name     string
	decimals int // −1 for as many as tell the number from all others, as pandas writes it
	quote    string
}

// read times all that a fit does besides its search, and predict, beside pandas and Polars reading the same million rows.
func (l *lab) read() error {
	heading("cells", "pandas", "Polars", "fit, less the search", "× faster than pandas", "× Polars' time",
		"`predict`", "memory of the fit")
	for _, s := range []spelling{{"full precision", -1, ""}, {"six decimals", 6, ""}, {"six decimals, quoted", 6, `"`}} {
		table, model := l.path("long.csv"), l.path("model.json")
		if err := atomicfile.Write(table, s.writeTable); err != nil {
			return err
		}
		// The shell takes the number of the round, which predict has no flag for.
		predict := []string{"sh", "-c", `exec "$0" predict -model "$1" -data "$2" >/dev/null`, l.path("train"), model, table}
		fit := l.train(table, "-hidden 16 -out "+model)
		r, err := l.timeInTurn(l.python("read_csv.py", "pandas", table), l.python("read_csv.py", "polars", table), fit, predict)
		if err != nil {
			return err
		}
		pandas, polars := median(r[0], seconds), median(r[1], seconds)
		besidesSearch := median(r[2], func(r reading) float64 { return r.wall - r.Seconds })
		fmt.Printf("| %s | %.2f s | %.2f s | %.2f s | %.1f | %.1f | %.2f s | %.0f MB |\n", s.name, pandas, polars,
			besidesSearch, pandas/besidesSearch, besidesSearch/polars, median(r[3], wall), median(r[2], megabytes))
	}
	return nil
}

// writeTable writes a million rows of 20 normal inputs, and a target that depends on three.
func (s spelling) writeTable(file io.Writer) error {
	const rows, inputs = 1_000_000, 20
	w := bufio.NewWriter(file)
	for j := range inputs {
		fmt.Fprintf(w, "%sx%d%[1]s,", s.quote, j+1)
	}
	fmt.Fprintf(w, "%sy%[1]s\n", s.quote)
	format := byte('f')
	if s.decimals < 0 {
		format = 'g'
	}
	random := rand.New(rand.NewPCG(1, 1))
	row := make([]float64, inputs+1)
	for range rows {
		for j := range row {
			row[j] = random.NormFloat64()
		}
		row[inputs] = row[0]*row[1] + math.Sin(row[2]) + 0.1*row[inputs]
		line := w.AvailableBuffer()
		for _, v := range row {
			line = append(line, s.quote...)
			line = strconv.AppendFloat(line, v, format, s.decimals, 64)
			line = append(line, s.quote+","...)
		}
		line[len(line)-1] = '\n'
		_, _ = w.Write(line) // Flush returns any error
	}
	return w.Flush()
}
