package main

import (
	"fmt"
	"io"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// read times all that a fit does besides its search, and predict, beside pandas reading the same million rows.
func (l *lab) read() error {
	table, model := l.path("long.csv"), l.path("model.json")
	if err := atomicfile.Write(table, func(w io.Writer) error { return friedman(w, 1_000_000) }); err != nil {
		return err
	}
	// The shell takes the number of the round, which predict has no flag for.
	predict := []string{"sh", "-c", `exec "$0" predict -model "$1" -data "$2" >/dev/null`, l.path("train"), model, table}
	fit := l.train(table, "-hidden 16 -out "+model)
	r, err := l.timeInTurn(l.python("pandas_read.py", table), fit, predict)
	if err != nil {
		return err
	}
	pandas := median(r[0], seconds)
	besidesSearch := func(r reading) float64 { return r.wall - r.Seconds }
	heading("1,000,000 rows, 21 columns", "time", "× faster than pandas", "memory")
	for i, row := range []struct {
		name string
		time func(reading) float64
	}{
		{"`pandas.read_csv`", seconds},
		{"`train -hidden 16`, less the search", besidesSearch},
		{"`train predict`", wall},
	} {
		t := median(r[i], row.time)
		fmt.Printf("| %s | %.2f s | %.2f | %.0f MB |\n", row.name, t, pandas/t, median(r[i], megabytes))
	}
	return nil
}
