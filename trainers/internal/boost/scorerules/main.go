// Command scorerules boosts rules alone on five folds of a table, for bench, which cannot import them.
//
//	scorerules TABLE classify|regress TUNER SEED
//
// The tuner is mutation, none or an algorithm. It prints the least out-of-fold loss and the seconds, as JSON.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strconv"
	"time"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers/internal/boost"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
	"github.com/wolfnet-go/wolfnet/trainers/internal/selection"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 5 {
		log.Fatal("usage: scorerules TABLE classify|regress TUNER SEED")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3], os.Args[4]); err != nil {
		log.Fatal(err)
	}
}

func run(path, task, tuner, seed string) (err error) {
	o := boost.Options{Workers: 1}
	o.Seed, err = strconv.ParseUint(seed, 10, 64)
	if err != nil {
		return err
	}
	o.Tuner, err = parseTuner(tuner)
	if err != nil {
		return err
	}
	data, folds, err := load(path, task, o.Seed)
	if err != nil {
		return err
	}
	began := time.Now()
	grown, err := boost.Fit(context.Background(), data, folds, o)
	if err != nil {
		return err
	}
	fmt.Printf(`{"best": %g, "seconds": %g}`+"\n", grown.Loss, time.Since(began).Seconds())
	return nil
}

func parseTuner(name string) (boost.Tuner, error) {
	switch name {
	case "mutation":
		return nil, nil
	case "none":
		return func(int, int, uint64, func([]float64) float64) error { return nil }, nil
	}
	a, err := metaheur.Parse(name)
	return boost.TunerOf(a, 0), err
}

// load gives a table the default encoding.
func load(path, task string, seed uint64) (data boost.Data, folds []boost.Fold, err error) {
	var o datasets.Options
	if err := o.Task.UnmarshalText([]byte(task)); err != nil {
		return data, nil, err
	}
	table, err := datasets.Load(path, o)
	if err != nil {
		return data, nil, err
	}
	p, err := plan.New(context.Background(), plan.Request{Net: family.MLP}, table)
	if err != nil {
		return data, nil, err
	}
	split, err := p.Data.Table.Folds(5, seed)
	if err != nil {
		return data, nil, err
	}
	data, folds = selection.BoostData(p, split)
	return data, folds, nil
}
