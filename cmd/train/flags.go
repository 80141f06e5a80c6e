package main

import (
	"encoding"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// A flagSet prints its help as examples followed by groups of flags.
type flagSet struct {
	set      *flag.FlagSet
	examples string
	groups   []flagGroup
	seen     [][]string
}

type flagGroup struct {
	title string
	flags []string
	rare  bool // shown in full by -help only
}

func newFlagSet(examples string) *flagSet {
	set := flag.NewFlagSet("train", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	return &flagSet{set: set, examples: examples}
}

// group starts the group that the next flags belong to.
func (f *flagSet) group(title string) { f.groups = append(f.groups, flagGroup{title: title}) }
func (f *flagSet) rareGroup(title string) {
	f.groups = append(f.groups, flagGroup{title: title, rare: true})
}

// add defines a flag. The help names its argument in backquotes.
func (f *flagSet) add(name, help string, parse func(string) error) {
	f.set.Func(name, help, func(s string) error {
		f.seen = append(f.seen, []string{"-" + name, s})
		return parse(s)
	})
	f.enlist(name)
}

func (f *flagSet) toggle(name, help string, dst *bool) {
	f.set.BoolFunc(name, help, func(s string) (err error) {
		if *dst, err = strconv.ParseBool(s); *dst {
			f.seen = append(f.seen, []string{"-" + name})
		} else {
			f.seen = append(f.seen, []string{"-" + name + "=false"})
		}
		return err
	})
	f.enlist(name)
}

func (f *flagSet) enlist(name string) {
	g := &f.groups[len(f.groups)-1]
	g.flags = append(g.flags, name)
}

// given returns the flags that were parsed, as arguments, without the named ones.
func (f *flagSet) given(except ...string) (args []string) {
	for _, words := range f.seen {
		if !slices.Contains(except, words[0][1:]) {
			args = append(args, words...)
		}
	}
	return args
}

// parse reads flags, which may come before or after at most maxOperands other words.
func (f *flagSet) parse(args []string, maxOperands int) (operands []string, err error) {
	full := slices.Contains(args, "-help") || slices.Contains(args, "--help")
	for {
		if err := f.set.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, errors.Join(f.printHelp(os.Stdout, full), err)
		} else if err != nil {
			return nil, usageError{f.explain(err)}
		}
		if f.set.NArg() == 0 {
			return operands, nil
		}
		if len(operands) == maxOperands {
			return nil, usagef("unexpected argument %q", f.set.Arg(0))
		}
		operands, args = append(operands, f.set.Arg(0)), f.set.Args()[1:]
	}
}

func (f *flagSet) explain(err error) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !unknown {
		return err
	}
	var names []string
	f.set.VisitAll(func(fl *flag.Flag) { names = append(names, "-"+fl.Name) })
	return suggest.Unknown("flag", name, names)
}

func (f *flagSet) printHelp(out io.Writer, full bool) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, strings.TrimSpace(f.examples))
	var hidden []string
	for _, g := range f.groups {
		if g.rare && !full {
			hidden = append(hidden, g.flags...)
			continue
		}
		fmt.Fprintf(w, "\n%s:\n", g.title)
		for _, name := range g.flags {
			argument, help := flag.UnquoteUsage(f.set.Lookup(name))
			fmt.Fprintf(w, "  -%s %s\t%s\n", name, argument, strings.TrimPrefix(help, argument+" "))
		}
	}
	if len(hidden) > 0 {
		fmt.Fprint(w, "\nMore, explained by -help:")
		for line := range slices.Chunk(hidden, 9) {
			fmt.Fprint(w, "\n  -", strings.Join(line, " -"))
		}
		fmt.Fprintln(w)
	}
	return w.Flush()
}

// The functions below return parsers for add.

func text(dst *string) func(string) error {
	return func(s string) error {
		*dst = s
		return nil
	}
}

func named(dst encoding.TextUnmarshaler) func(string) error {
	return func(s string) error { return dst.UnmarshalText([]byte(s)) }
}

// words appends a list with commas, and may be given again.
func words(dst *[]string) func(string) error {
	return func(s string) error {
		for word := range strings.SplitSeq(s, ",") {
			if word = strings.TrimSpace(word); word == "" {
				return errors.New("the list has an empty entry")
			}
			*dst = append(*dst, word)
		}
		return nil
	}
}

// count accepts 1e6 as well as 1000000.
func count(dst *int, least int) func(string) error {
	return func(s string) error {
		v, err := strconv.ParseFloat(s, 64)
		if err != nil || v != math.Trunc(v) || v < float64(least) || v > 1e15 {
			return fmt.Errorf("want a whole number of at least %d", least)
		}
		*dst = int(v)
		return nil
	}
}

func counts(dst *[]int, least int) func(string) error {
	return func(s string) error {
		*dst = make([]int, strings.Count(s, ",")+1)
		for i, word := range strings.Split(s, ",") {
			if err := count(&(*dst)[i], least)(strings.TrimSpace(word)); err != nil {
				return err
			}
		}
		return nil
	}
}

// An interval is the numbers that a flag accepts.
type interval struct {
	holds func(float64) bool
	words string
}

var (
	positive    = interval{func(v float64) bool { return v > 0 }, "a number above 0"}
	nonNegative = interval{func(v float64) bool { return v >= 0 }, "a number of at least 0"}
	fraction    = interval{func(v float64) bool { return v > 0 && v < 1 }, "a number between 0 and 1"}
	share       = interval{func(v float64) bool { return v >= 0 && v < 1 }, "a share of at least 0 and below 1"}
)

func number(dst *float64, within interval) func(string) error {
	return func(s string) (err error) {
		if *dst, err = strconv.ParseFloat(s, 64); err != nil || math.IsInf(*dst, 0) || !within.holds(*dst) {
			return fmt.Errorf("want %s", within.words)
		}
		return nil
	}
}

// optional is number for a setting that is nil unless the flag is given.
func optional(dst **float64, within interval) func(string) error {
	return func(s string) error {
		*dst = new(float64)
		return number(*dst, within)(s)
	}
}

func duration(dst *time.Duration) func(string) error {
	return func(s string) (err error) {
		if *dst, err = time.ParseDuration(s); err != nil || *dst <= 0 {
			return errors.New("want a duration such as 30s or 5m")
		}
		return nil
	}
}
