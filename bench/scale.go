package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// scale fits long tables, and measures how the cost grows with rows and with weights.
func (l *lab) scale() error {
	short := l.path("short.csv")
	long := l.path("long.csv")
	for path, rows := range map[string]int{short: 100_000, long: 1_000_000} {
		if err := atomicfile.Write(path, func(w io.Writer) error { return friedman(w, rows) }); err != nil {
			return err
		}
	}
	heading("1,000,000 rows, 20 columns", "whole command", "search", "memory", "test R²")
	for _, c := range []struct{ name, flags string }{
		{"defaults", ""},
		{"`-boost off`", "-boost off"},
		{"`-algo clbgwo`", "-algo clbgwo"},
		{"linear model", "-hidden 0"},
	} {
		r, err := l.timeInTurn(l.train(long, c.flags))
		if err != nil {
			return err
		}
		r2 := func(r reading) float64 { return r.Test["r2"] }
		fmt.Printf("| %s | %.1f s | %.1f s | %.0f MB | %.3f |\n",
			c.name, median(r[0], wall), median(r[0], seconds), median(r[0], megabytes), median(r[0], r2))
	}
	return l.growth(short, long)
}

// growth measures an evaluation with ten times the rows, and with ten times the weights.
func (l *lab) growth(short, long string) error {
	const everyRow = "-algo gwo -batch 0 -validation 0 -holdout 0 -evals 300 -workers 1"
	r, err := l.timeInTurn(l.train(short, everyRow), l.train(long, everyRow), l.train(short, everyRow+" -hidden 160"))
	if err != nil {
		return err
	}
	heading("rows", "weights", "per evaluation", "memory", "× time", "× memory")
	for i, rows := range []string{"100,000", "1,000,000", "100,000"} {
		t := median(r[i], perEval)
		memory := median(r[i], megabytes)
		fmt.Printf("| %s | %d | %.2f ms | %.0f MB | %.1f | %.1f |\n",
			rows, r[i][0].Params, 1000*t, memory, t/median(r[0], perEval), memory/median(r[0], megabytes))
	}
	return nil
}

// friedman writes Friedman's first regression problem, with 15 more inputs that say nothing.
// No model can pass an R² of 0.96.
func friedman(w io.Writer, rows int) error {
	rnd := rand.New(rand.NewPCG(1, 1))
	x := make([]float64, 20)
	var line []byte
	for j := range x {
		line = fmt.Appendf(line, "x%d,", j+1)
	}
	line = append(line, "y\n"...)
	if _, err := w.Write(line); err != nil {
		return err
	}
	for range rows {
		line = line[:0]
		for j := range x {
			x[j] = rnd.Float64()
			line = append(strconv.AppendFloat(line, x[j], 'f', 6, 64), ',')
		}
		y := 10*math.Sin(math.Pi*x[0]*x[1]) + 20*(x[2]-0.5)*(x[2]-0.5) + 10*x[3] + 5*x[4] + rnd.NormFloat64()
		line = append(strconv.AppendFloat(line, y, 'f', 6, 64), '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
