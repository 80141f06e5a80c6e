package cli

import (
	"cmp"
	"flag"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// This file warns of flags that have no effect. They are not errors, since released versions accept them.

// A flagKey names what an assignment sets: a flag, or one key of a flag such as -param.
type flagKey struct{ flag, key string }

// assign notes an assignment, spelled as on the command line, and the loss of the one that it replaces.
func (f *flagSet) assign(name, key, spelled string) {
	at := flagKey{name, key}
	if earlier, ok := f.assigned[at]; ok && earlier != spelled {
		f.ignored = append(f.ignored, noEffect(earlier, spelled+" comes later and replaces it"))
	}
	f.assigned[at] = spelled
}

// spelled returns a flag that holds one argument as it was last given, or "" if it was not.
func (f *flagSet) spelled(name string) string { return f.assigned[flagKey{flag: name}] }

// givenNames returns the names of the flags that were parsed.
func (f *flagSet) givenNames() (names []string) {
	f.set.Visit(func(given *flag.Flag) { names = append(names, given.Name) })
	return names
}

// ignore warns that those of the named flags that were given have no effect. The reason follows "since".
func (f *flagSet) ignore(reason string, names ...string) {
	for _, name := range names {
		if slices.Contains(f.givenNames(), name) {
			f.note(noEffect(cmp.Or(f.spelled(name), "-"+name), reason))
		}
	}
}

// note keeps a warning about a flag, and prints it. The flags must have been parsed.
func (f *flagSet) note(w warning.Warning) {
	f.ignored = append(f.ignored, w)
	f.warnOfIgnored()
}

func (f *flagSet) warnOfIgnored() {
	if f.spelled("quiet") != "-quiet" {
		warn(f.ignored...)
	}
}

func noEffect(flag, reason string) warning.Warning {
	return warning.New(warning.Ignored, "%s has no effect, since %s", flag, reason)
}

// checkCheckpointFlags warns of an interval between checkpoints that are not made.
func (f *flagSet) checkCheckpointFlags(c metaheur.Checkpoint) {
	if c.Path == "" {
		f.ignore("there is no -checkpoint", "checkpoint-every")
	}
}
