package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// namesWidth is where the short help wraps its list of rare flags.
const namesWidth = 100

// A flagSet is the flags of one subcommand. Its help is examples followed by groups of flags.
type flagSet struct {
	set      *flag.FlagSet
	examples string
	groups   []flagGroup
	// usual, if set, holds the only flags that -h explains, in one list. It is for a command with too many groups for one screen.
	usual []string
	// lesser holds flags of ordinary groups that -h only names, to keep to one screen.
	lesser []string
	seen   [][]string // the words of each flag that was parsed, in order

	// assigned holds the last assignment to each flag, or to each key of one.
	assigned map[flagKey]string
	// ignored holds a warning for each flag, or value of one, that has no effect.
	ignored []warning.Warning
}

type flagGroup struct {
	title string
	flags []string
	rare  bool // shown in full by -help only
}

func newFlagSet(examples string) *flagSet {
	set := flag.NewFlagSet("train", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	return &flagSet{set: set, examples: examples, assigned: map[flagKey]string{}}
}

// group starts the group that the next flags belong to.
func (f *flagSet) group(title string) { f.groups = append(f.groups, flagGroup{title: title}) }

// rareGroup is group for flags that -h only names.
func (f *flagSet) rareGroup(title string) {
	f.groups = append(f.groups, flagGroup{title: title, rare: true})
}

// add defines a flag. The help names its argument in backquotes.
func (f *flagSet) add(name, help string, value flagValue) {
	f.set.Func(name, help, func(s string) error {
		f.seen = append(f.seen, []string{"-" + name, s})
		for _, a := range value.assignments(s) {
			f.assign(name, a.key, escape.Command([]string{"-" + name, a.text}))
		}
		return value.set(s)
	})
	f.enlist(name)
}

// toggle defines a flag without an argument.
func (f *flagSet) toggle(name, help string, dst *bool) {
	f.set.BoolFunc(name, help, func(s string) error {
		on, err := strconv.ParseBool(s)
		*dst = on
		word := "-" + name
		if !on {
			word += "=false"
		}
		f.seen = append(f.seen, []string{word})
		f.assign(name, "", word)
		return err
	})
	f.enlist(name)
}

// enlist puts a flag in the current group.
func (f *flagSet) enlist(name string) {
	g := &f.groups[len(f.groups)-1]
	g.flags = append(g.flags, name)
}

// given returns the flags that were parsed, as arguments, without the named ones.
func (f *flagSet) given(except ...string) (args []string) {
	for _, words := range f.seen {
		name := strings.TrimPrefix(words[0], "-")
		if !slices.Contains(except, name) {
			args = append(args, words...)
		}
	}
	return args
}

// cutAtDashes returns the words before the first "--", and those after it, which are another program's.
func cutAtDashes(args []string) (own, others []string) {
	i := slices.Index(args, "--")
	if i < 0 {
		return args, nil
	}
	return args[:i], args[i+1:]
}

// parse reads flags, which may come before or after at most maxOperands other words. It warns of values that are lost.
func (f *flagSet) parse(args []string, maxOperands int) (operands []string, err error) {
	full := slices.Contains(args, "-help") || slices.Contains(args, "--help")
	for {
		err := f.set.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			return nil, errors.Join(f.printHelp(os.Stdout, full), err)
		}
		if err != nil {
			return nil, usageError{f.explain(err)}
		}
		if f.set.NArg() == 0 {
			f.warnOfIgnored()
			return operands, nil
		}
		if len(operands) == maxOperands {
			return nil, usagef("unexpected argument %q", f.set.Arg(0))
		}
		operands = append(operands, f.set.Arg(0))
		args = f.set.Args()[1:]
	}
}

// explain adds a suggestion to the error for an unknown flag, which package flag tells apart by its text only.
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
	w := newTable(out)
	fmt.Fprintln(w, strings.TrimSpace(f.examples))
	groups, hidden := f.groups, []string(nil)
	if !full {
		groups, hidden = f.shortHelp()
	}
	for _, g := range groups {
		fmt.Fprintln(w)
		if g.title != "" {
			fmt.Fprintf(w, "%s:\n", g.title)
		}
		for _, name := range g.flags {
			argument, help := flag.UnquoteUsage(f.set.Lookup(name))
			fmt.Fprintf(w, "  -%s %s\t%s\n", name, argument, strings.TrimPrefix(help, argument+" "))
		}
	}
	if len(hidden) > 0 {
		fmt.Fprintln(w, "\nMore, explained by -help:")
		printNames(w, hidden)
	}
	return w.Flush()
}

// shortHelp returns the groups of flags that -h explains, and the flags that it only names.
func (f *flagSet) shortHelp() (groups []flagGroup, hidden []string) {
	for _, g := range f.groups {
		shown := flagGroup{title: g.title}
		for _, name := range g.flags {
			if g.rare || slices.Contains(f.lesser, name) || f.usual != nil && !slices.Contains(f.usual, name) {
				hidden = append(hidden, name)
			} else {
				shown.flags = append(shown.flags, name)
			}
		}
		if !g.rare {
			groups = append(groups, shown)
		}
	}
	if f.usual != nil {
		groups = []flagGroup{{flags: f.usual}}
	}
	return groups, hidden
}

// printNames fills indented lines with the names of flags.
func printNames(w io.Writer, names []string) {
	line := " "
	for _, name := range names {
		word := " -" + name
		if len(line)+len(word) > namesWidth {
			fmt.Fprintln(w, line)
			line = " "
		}
		line += word
	}
	fmt.Fprintln(w, line)
}
