package cli

import (
	"os"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file finds the flags of a fit that another flag leaves without effect.

// checkOverrides warns of the flags that the entrant's own settings replace, as -algo linear replaces -hidden.
// It must be called before they are applied.
func (o *fitOptions) checkOverrides(e eval.Entrant) {
	asked := o.config
	asked.Algorithm = e.Algorithm
	before, after := asked.Settings(), e.Apply(asked).Settings()
	for _, name := range o.set.givenNames() {
		if before["-"+name] != after["-"+name] {
			o.set.ignore(o.entrantFlags()+" sets its own", name)
		}
	}
}

// entrantFlags spells the flags that gave the entrant.
func (o *fitOptions) entrantFlags() string {
	if len(o.params) > 0 {
		return o.set.spelled("algo") + " with its -param"
	}
	return o.set.spelled("algo")
}

// checkIgnored warns of the flags for reading that have no effect. The fit itself tells of those for the model.
// The data must have been loaded.
func (o *fitOptions) checkIgnored() {
	if isBuiltin(o.data) && o.test == "" {
		o.set.ignore(o.set.spelled("data")+" is a built-in set", "header", "sep", "decimal", "encoding", "skip", "sheet")
	}
	for _, column := range o.read.Drop {
		reason := escape.Command([]string{"-drop", column}) + " leaves that column out"
		if slices.Contains(o.read.Keep, column) {
			o.set.note(noEffect(escape.Command([]string{"-keep", column}), reason))
		}
		if slices.Contains(o.read.Categorical, column) {
			o.set.note(noEffect(escape.Command([]string{"-categorical", column}), reason))
		}
	}
}

// checkInit warns of the flags that differ from the model of -init, which decides. It must be called before its task is applied.
func (o *fitOptions) checkInit(m *trainers.Model) {
	const decides = "the model of -init decides "
	enc := m.Encoder()
	if o.config.Net == trainers.MLP && m.Kind() != trainers.MLP { // the fit refuses any other difference
		o.set.ignore(decides+"the network", "net")
	}
	if len(o.read.Targets) == 0 && o.read.Task != datasets.Auto && o.read.Task != enc.Task {
		o.set.ignore(decides+"the task", "task")
	}
	if o.read.Lags > enc.Lags() {
		o.set.note(warning.New(warning.Ignored, "%s adds no inputs, since "+decides+"them, and has %s",
			o.set.spelled("lags"), plural.Count(enc.Lags(), "lag")))
	}
}

// isBuiltin reports whether a -data that has been loaded was a built-in set. A file of the same name goes first.
func isBuiltin(source string) bool {
	info, err := os.Stat(source)
	return source != "-" && (err != nil || info.IsDir())
}
