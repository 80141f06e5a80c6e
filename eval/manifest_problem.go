package eval

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/settings"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A storedProblem is what a folder knows of a problem.
type storedProblem struct {
	ProblemInfo
	Settings map[string]string `json:"settings"`
	// The rest is optional, and so is no part of the fingerprint.
	Box map[string]string `json:"box,omitempty"`
	// Base is a function's name without the dimension, if Name has that added.
	Base string `json:"base,omitzero"`
	// Negligible is the error under which a function counts as solved.
	Negligible float64 `json:"negligible,omitzero"`
}

// id tells a problem from all others in a folder. Its name does not, since a function is "F1"
// in a campaign of any one dimension, and "F1-D10" in a campaign of several.
func (p storedProblem) id() string {
	if p.Function {
		return p.base() + "-D" + p.Settings[dimensionKey]
	}
	return p.Name
}

func (p storedProblem) is(q storedProblem) bool { return p.id() == q.id() }

func (p storedProblem) base() string { return cmp.Or(p.Base, p.Name) }

// info returns the description of the problem, with the facts that its settings hold.
func (p storedProblem) info() ProblemInfo {
	info := p.ProblemInfo
	// A setting that is left open is absent, and reads as 0.
	info.Dimension, _ = strconv.Atoi(p.Settings[dimensionKey])
	info.Evaluations, _ = strconv.Atoi(p.Settings["-evals"])
	info.Population, _ = strconv.Atoi(p.Settings["-pop"])
	info.Folds, _ = strconv.Atoi(p.Settings["-cv"])
	info.Time, _ = time.ParseDuration(p.Settings["-time"])
	if info.Scope.UnmarshalText([]byte(p.Settings["-search"])) != nil {
		info.Scope = trainers.AutoScope
	}
	info.Testing = p.testing()
	info.Central = p.Function && isCentralFunction(p.base())
	return info
}

// testing describes how the rows are split, or returns "" if there is no test set.
func (p storedProblem) testing() string {
	holdout, _ := strconv.ParseFloat(p.Settings["-holdout"], 64)
	var words string
	switch {
	case p.Settings["-test"] != "":
		return "a table of its own"
	case p.Settings["-cv"] != "":
		words = p.Settings["-cv"] + "-fold cross-validation"
	case holdout > 0:
		words = fmt.Sprintf("a hold-out of %.3g%%", 100*holdout)
	default:
		return ""
	}
	if p.Settings["-split"] != "" {
		words += " by time"
	}
	if group := p.Settings["-group"]; group != "" {
		words += " that keeps each " + group + " together"
	}
	return words
}

func (p storedProblem) compare(now storedProblem) error {
	if err := settings.Compare(p.Settings, now.Settings); err != nil {
		return err
	}
	if p.Box == nil || now.Box == nil {
		return nil
	}
	return settings.Compare(p.Box, now.Box)
}
