package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// categories fits tables whose columns have very many categories, beside ridge regression.
func (l *lab) categories() error {
	heading("rows", "whole command", "memory", "test R²", "ridge regression's")
	for _, rows := range []int{100_000, 1_000_000} {
		path := l.path("categories.csv")
		if err := atomicfile.Write(path, func(w io.Writer) error { return manyCategories(w, rows) }); err != nil {
			return err
		}
		r, err := l.timeInTurn(l.train(path, ""))
		if err != nil {
			return err
		}
		ridge, err := output(l.python("sklearn_ridge.py", path)...)
		if err != nil {
			return err
		}
		r2 := func(r reading) float64 { return r.Test["r2"] }
		fmt.Printf("| %d | %.1f s | %.0f MB | %.3f | %s |\n",
			rows, median(r[0], wall), median(r[0], megabytes), median(r[0], r2), bytes.TrimSpace(ridge))
	}
	return nil
}

// manyCategories writes four columns of 900 categories and one of numbers. The target is the sum of their effects, and noise.
func manyCategories(w io.Writer, rows int) error {
	rnd := rand.New(rand.NewPCG(1, 1))
	var effects [4][900]float64
	for j := range effects {
		for level := range effects[j] {
			effects[j][level] = rnd.NormFloat64()
		}
	}
	text := []byte("a,b,c,d,x,y\n")
	for range rows {
		x := rnd.NormFloat64()
		y := x + 0.6*rnd.NormFloat64()
		for j := range effects {
			level := rnd.IntN(len(effects[j]))
			y += effects[j][level]
			text = fmt.Appendf(text, "v%d,", level)
		}
		text = fmt.Appendf(text, "%.4f,%.4f\n", x, y)
	}
	_, err := w.Write(text)
	return err
}
