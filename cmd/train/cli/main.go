// Package cli is the command line of train: flags in, library calls, text out.
// It lets a program of a few lines offer all of it for an algorithm of its own:
//
//	func main() { cli.Main(metaheur.Catalog{"mygwo": MyGWO{Pull: 0.5}}) }
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	_ "github.com/wolfnet-go/wolfnet/interop/parquet" // so that every command reads Parquet
	"github.com/wolfnet-go/wolfnet/metaheur"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// A program is train, or a user's own with more algorithms.
type program struct {
	// name starts the commands that reports and hints show.
	name string
	own  metaheur.Catalog
}

// A subcommand is a first word of the command line. Without one, the command is [program.fit].
type subcommand struct {
	name string
	run  func(args []string) error
	// example and summary make its line in train -h. It has none if summary is empty.
	example, summary string
}

func (p program) subcommands() []subcommand {
	return []subcommand{
		{"predict", predict, "-model model.json -data new.csv", "predictions as CSV"},
		{"score", score, "-model model.json -data new.csv", "scores on new rows, and shifted inputs"},
		{"optimize", p.optimize, "-model model.json -maximize EXPR", "a model's best inputs, or a Pareto front"},
		{"compare", p.compare, "-data iris,cancer", "compare trainers, with statistics"},
		{"bench", p.bench, "-suite classic -algos gwo,de", "the same on benchmark functions"},
		{"merge", p.merge, "DIR", "join a campaign's shards, or import runs"},
		{"reproduce", reproduce, "clbgwo", "repeat a paper's experiments"},
		{"export", exportModel, "-model model.json -out model.xlsx", "an equation, a workbook, C or ONNX"},
		{"minimize", p.minimize, "-lower 0 -upper 1 -dim 3 -- COMMAND", "minimise what another program computes"},
		{"list", p.list, "", "algorithms and built-in data sets"},
		{"help", p.help, "", ""},
	}
}

// Main runs the command that os.Args spell, with the algorithms of own beside the built-in ones.
// It handles signals, and exits the process unless the command succeeds.
func Main(own metaheur.Catalog) {
	handleSignals()
	p := program{name: "train", own: own}
	if len(own) > 0 {
		p.name = filepath.Base(os.Args[0])
	}
	err := p.run(os.Args[1:])
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	all := splitJoined(err)
	for _, err := range all {
		fmt.Fprintln(os.Stderr, "train:", explain(err))
	}
	os.Exit(statusFor(all[0]))
}

func statusFor(err error) int {
	switch {
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.As(err, new(usageError)) || option.IsUsage(err):
		return exitUsage
	default:
		return exitFailed
	}
}

func (p program) run(args []string) error {
	if len(args) == 0 || strings.HasPrefix(args[0], "-") {
		return p.fit(args)
	}
	var names []string
	for _, sub := range p.subcommands() {
		if sub.name == args[0] {
			return sub.run(args[1:])
		}
		names = append(names, sub.name)
	}
	if _, err := os.Stat(args[0]); err == nil {
		return usagef("a file goes after -data: train -data %s", args[0])
	}
	slices.Sort(names)
	return usageError{suggest.Unknown("subcommand", args[0], names)}
}

func (p program) help(args []string) error { return p.run(append(args, "-h")) }

// overview returns the top of train -h: an example of a fit, and one of each subcommand.
func (p program) overview() string {
	const line = "  train %-46s %s\n"
	var b strings.Builder
	fmt.Fprint(&b, "Train a small network on a table, without gradients. Each subcommand has its own -h.\n\n")
	fmt.Fprintf(&b, line, "-data iris.csv -out model.json", "fit a model, test it and save it")
	for _, sub := range p.subcommands() {
		if sub.summary != "" {
			fmt.Fprintf(&b, line, sub.name+" "+sub.example, sub.summary)
		}
	}
	return b.String()
}

// A usageError is a mistake in the command line.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// splitJoined undoes [errors.Join], at any depth. Each error gets a line of its own, and the first decides the exit status.
func splitJoined(err error) (single []error) {
	joined, ok := err.(interface{ Unwrap() []error }) //nolint:errorlint // a wrapped one is part of a sentence
	if !ok || err.Error() != errors.Join(joined.Unwrap()...).Error() {
		return []error{err}
	}
	for _, part := range joined.Unwrap() {
		single = append(single, splitJoined(part)...)
	}
	return single
}
