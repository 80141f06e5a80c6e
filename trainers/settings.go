package trainers

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// The stored settings that name the scope, unless that is Whole, and the members of an ensemble, unless there is one.
const scopeKey, ensembleKey = "-search", "-ensemble"

// Settings describes all in c that decides the model, and leaves out what is left to its default.
// It serves to tell whether stored work is of the same run. Its keys are the train command's flags.
func (c Config) Settings() map[string]string {
	// Checkpoints and campaign folders store these keys and spellings: "8,4", and "no:1 yes:5".
	hidden := strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Hidden), "[]"), " ", ",")
	weights := strings.TrimSuffix(strings.TrimPrefix(fmt.Sprint(c.ClassWeights), "map["), "]")

	m := map[string]string{}
	settings.Note(m, "-net", c.Net)
	settings.Note(m, "-hidden", hidden)
	settings.NoteOptional(m, "-activation", c.Activation)
	settings.Note(m, "-rule-threshold", c.Rules.Threshold)
	settings.Note(m, "-rule-width", c.Rules.FirstWidth)
	settings.Note(m, "-rule-overlap", c.Rules.Overlap)
	settings.Note(m, "-max-rules", c.Rules.MaxRules)
	settings.Note(m, "-linear", c.Linear)
	settings.Note(m, "-loss", c.Loss)
	settings.Note(m, "LossFunc", c.LossFunc != nil)
	settings.Note(m, "-class-weights", weights)
	settings.Note(m, "-class-weights balanced", c.BalanceClasses)
	settings.NoteOptional(m, "-validation", c.Validation)
	settings.NoteOptional(m, "-l2", c.L2)
	settings.NoteOptional(m, "-batch", c.Batch)
	settings.Note(m, "-bound", c.Bound)
	settings.Note(m, "-precision 64", c.Float64)
	settings.Note(m, "-preset paper", c.Paper)
	if c.Init != nil {
		if f, err := c.Init.file(); err == nil {
			m["-init"] = f.Checksum
		}
	}
	if c.Algorithm != nil {
		m["-algo"] = metaheur.Name(c.Algorithm)
	}
	if cmp.Or(c.Scope, defaultScope(c)) == Neurons {
		m[scopeKey] = Neurons.String()
	}
	if c.Ensemble > 1 {
		m[ensembleKey] = strconv.Itoa(c.Ensemble)
	}
	if encodesRobustly(c) {
		m[versions.EncodingKey] = "robust"
	}
	settings.Note(m, "-evals", c.Search.Evaluations)
	settings.Note(m, "-time", c.Search.Time)
	settings.Note(m, "-pop", c.Search.Population)
	settings.Note(m, "-seed", c.Search.Seed)
	settings.NoteOptional(m, "Target", c.Search.Target)
	settings.Note(m, "Patience", c.Search.Patience)
	settings.Note(m, "Tolerance", c.Search.Tolerance)
	return m
}

// underStoredRules fills in what c leaves open from its checkpoint, if there is one, since the defaults may have been others then.
// It also returns d as that read it.
func (c Config) underStoredRules(d *datasets.Dataset) (Config, *datasets.Dataset) {
	file, err := checkpoint.Open(c.Search.Checkpoint.Path, versions.Latest)
	if err != nil || file.Defaults().Begun == nil { // the search reports a file that cannot be read
		return c, d
	}
	begun := file.Defaults().Begun
	scope := Whole
	if begun.Blockwise {
		scope = Neurons
	}
	c.Scope = cmp.Or(c.Scope, scope)
	c.Ensemble = cmp.Or(c.Ensemble, min(begun.EnsembleSize, maxMembers))
	c.PlainEncoding = c.PlainEncoding || !begun.RobustEncoding
	stored, _ := file.Setting(settings.DataKey)
	return c, versions.AsStored(d, func(d *datasets.Dataset) bool { return d.Fingerprint() == stored })
}
