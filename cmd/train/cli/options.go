package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// This file holds the flags that several subcommands share.

const defaultSeed = 1

func (f *flagSet) columnFlags(o *datasets.Options) {
	f.add("target", "`COL` what to predict, by name or 1-based number (default: the last column)", words(&o.Targets))
	f.add("drop", "`COLS` columns to leave out", words(&o.Drop))
	f.add("task", "`TASK` classify or regress (default: inferred)", named(&o.Task))
	f.add("lags", "`N` a time series: add the target's last N values as inputs, and test on the last rows; with -ahead, the window",
		count(&o.Lags, 0))
}

func (f *flagSet) rareColumnFlags(o *datasets.Options) {
	f.formatFlags(o)
	f.add("categorical", "`COLS` columns to read as categories although they hold numbers", words(&o.Categorical))
	f.add("keep", "`COLS` columns to use although constant, id-like or free text; or all", words(&o.Keep))
	f.add("weight", "`COL` how much each row counts, in the loss and in the scores", text(&o.Weight))
	f.rareGroup("Rows that belong together")
	f.add("split", "`time|random` hold out the latest rows in every split, or draw them (default: random, unless -lags)", named(&o.Split))
	f.add("group", "`COL` keep the rows with the same value on one side of every split; with -ahead, it names the series", text(&o.Group))
}

func (f *flagSet) formatFlags(o *datasets.Options) {
	f.rareGroup("Reading files")
	f.add("header", "`yes|no` whether the first row holds names (default: detected)", named(&o.Header))
	f.add("na", "`WORDS` more spellings of a missing value", words(&o.Missing))
	f.add("sep", "`CHAR` what separates cells: a character, tab or space (default: detected)", text(&o.Separator))
	f.add("decimal", "`point|comma` the decimal mark (default: detected)", named(&o.Decimal))
	f.add("dates", "`day-first|month-first|off` how 01/02/2020 is read; off leaves dates as text (default: detected)", named(&o.Dates))
	f.add("encoding", "`NAME` such as windows-1250 (default: UTF-8, UTF-16 or Windows-1252)", text(&o.Encoding))
	f.add("skip", "`N` lines above the header (default: detected)", count(&o.Skip, 0))
	f.add("sheet", "`NAME` the sheet of a workbook (default: the first)", text(&o.Sheet))
}

func (f *flagSet) modelFlags(c *trainers.Config) {
	f.group("Model")
	f.add("net", "`KIND` mlp (default), rbf or tsk", named(&c.Net))
	f.add("hidden", "`N,N` widths of the hidden layers, or the number of RBF units or TSK rules", counts(&c.Hidden, 0))
	f.add("activation", "`NAME` tanh, sigmoid, relu, step or identity", parser(func(s string) error {
		c.Activation = new(nn.Activation)
		return named(c.Activation)(s)
	}))
	f.add("loss", "`NAME` what to minimise: "+strings.Join(lossNames(), ", "), named(&c.Loss))
	f.add("preset", "`paper` the Clb-GWO paper's protocol; other flags override it", parser(func(s string) error {
		if s != "paper" {
			return suggest.Unknown("preset", s, []string{"paper"})
		}
		c.Paper = true
		return nil
	}))
}

// lossNames lists the losses that the library has.
func lossNames() []string {
	var names []string
	for l := trainers.AutoLoss + 1; ; l++ {
		name, err := l.MarshalText()
		if err != nil {
			return names
		}
		names = append(names, string(name))
	}
}

func (f *flagSet) rareModelFlags(c *trainers.Config) {
	f.rareGroup("Tuning")
	f.add("l2", "`X` strength of the L2 penalty on the weights", optional(&c.L2, nonNegative))
	f.add("bound", "`X` keep the searched weights within [-X, X]; least squares, which may find the output layer, has no bound",
		number(&c.Bound, positive))
	f.add("class-weights", "`LABEL=W,...` weights of some classes in the loss, or balanced; they distort the probabilities", classWeights(c))
	f.add("costs", "`CLASS=C,...` what it costs to miss some classes, or balanced; moves the decision, not the probabilities", costs(c))
	f.add("validation", "`SHARE` training rows set aside for early stopping; 0 turns that off", optional(&c.Validation, share))
	f.add("batch", "`N` compare candidates on mini-batches of N rows, rounded up to 32s; "+
		"0 is all (default: sample long tables)", optionalCount(&c.Batch, 0))
	f.add("ensemble", "`K` average K networks, one for each fold; 1 is a single one (default: 5, unless the network or the search is set)",
		count(&c.Ensemble, 1))
	f.add("boost", "`auto|off|N` boosted rules as an input: by validation, never, or at most N (default: auto, as for -ensemble)",
		named(&c.Boost))
	f.add("search", "`whole|neurons` search all weights at once, or one unit at a time", named(&c.Scope))
	f.add("linear", "`MODE` solve the last, linear part by least squares, or search it", named(&c.Linear))
	f.add("precision", "`32|64` search on the float32 vector kernel (default), or in plain float64", precision(c))
	f.rareGroup("TSK rules")
	f.add("rule-threshold", "`X` a row that no rule fires above starts a new rule (default 0.0004)",
		number(&c.Rules.Threshold, fraction))
	f.add("rule-width", "`X` width of the first rule, in scaled units", number(&c.Rules.FirstWidth, positive))
	f.add("rule-overlap", "`X` width of a later rule, per distance to the nearest (default 0.4)",
		number(&c.Rules.Overlap, positive))
	f.add("max-rules", "`N` cap on the number of rules", count(&c.Rules.MaxRules, 1))
}

func precision(c *trainers.Config) parser {
	return func(s string) error {
		if s != "32" && s != "64" {
			return errors.New("want 32 or 64")
		}
		c.Float64 = s == "64"
		return nil
	}
}

func classWeights(c *trainers.Config) mapParser {
	return numbersByClass(&c.ClassWeights, &c.BalanceClasses, false)
}

func costs(c *trainers.Config) listParser {
	return listParser(numbersByClass(&c.Costs, &c.BalanceCosts, true))
}

// classEntries splits a list at the commas that end an entry. Any other comma is part of a label, as in "late, unpaid=5".
func classEntries(list string) (entries []string) {
	isOpen := false
	for part := range strings.SplitSeq(list, ",") {
		if isOpen {
			entries[len(entries)-1] += "," + part
		} else {
			entries = append(entries, part)
		}
		isOpen = !strings.Contains(part, "=") && strings.TrimSpace(part) != "balanced"
	}
	return entries
}

// numbersByClass reads entries such as yes=5, and the word balanced. With once, a class that is given again is an error.
func numbersByClass(dst *map[string]float64, balanced *bool, once bool) mapParser {
	return func(list string) error {
		if *dst == nil {
			*dst = map[string]float64{}
		}
		for _, entry := range classEntries(list) {
			if strings.TrimSpace(entry) == "balanced" {
				*balanced = true
				continue
			}
			equals := strings.LastIndex(entry, "=") // a label may hold one too, as <=50K does
			if equals < 0 {
				return errors.New("want balanced, or entries such as yes=5")
			}
			label := strings.TrimSpace(entry[:equals])
			if _, given := (*dst)[label]; given && once {
				return fmt.Errorf("the class %q is given twice", label)
			}
			var v float64
			if err := number(&v, positive)(strings.TrimSpace(entry[equals+1:])); err != nil {
				return fmt.Errorf("%w for the class %q", err, label)
			}
			(*dst)[label] = v
		}
		return nil
	}
}

func (f *flagSet) searchFlags(s *metaheur.Settings) {
	f.add("pop", "`N` population size", count(&s.Population, 1))
	f.add("evals", "`N` exact budget of evaluations", count(&s.Evaluations, 1))
	f.runFlags(&s.Seed, &s.Workers)
}

func (f *flagSet) runFlags(seed *uint64, workers *int) {
	*seed = defaultSeed
	f.add("seed", "`N` seed of the split and the search (default 1)", seedNumber(seed))
	f.add("workers", "`N` goroutines to use (default: one per core)", count(workers, 0))
}

// timeAndSeedFlags are for a search that splits no table.
func (f *flagSet) timeAndSeedFlags(s *metaheur.Settings) {
	f.add("time", "`T` time limit, such as 30s or 5m", duration(&s.Time))
	s.Seed = defaultSeed
	f.add("seed", "`N` seed of the search (default 1)", seedNumber(&s.Seed))
}
