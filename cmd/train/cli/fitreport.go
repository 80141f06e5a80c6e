package cli

import (
	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/study"
	"github.com/wolfnet-go/wolfnet/internal/transform"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// shownRules is the number of boosted rules that the report has room for. The page of -report has more.
const shownRules = 5

// A fitReport collects what one fit read, did and scored.
type fitReport struct {
	data, train, test *datasets.Dataset
	warnings          []warning.Warning
	folds             int
	resumed           string // the path of the checkpoint, if it held a run
	*study.Findings
	saved   string // the path of the model, if it was saved
	saveErr error

	summary fitSummary
	ranked  []study.Importance // nil unless it was asked for
}

// fitSummary is what -json prints. Its keys stay as they are in later releases.
type fitSummary struct {
	Algo     string        `json:"algo"`
	Net      trainers.Kind `json:"net"`
	Task     datasets.Task `json:"task"`
	Seed     uint64        `json:"seed"`
	Rows     int           `json:"rows"`
	Features int           `json:"features"`
	Params   int           `json:"params"`
	Evals    int           `json:"evals"`
	Seconds  float64       `json:"seconds"`
	Stop     metaheur.Stop `json:"stop"`

	scoreboard
	CVScores string                `json:"cv_scores,omitzero"` // which form test and the baselines have: "mean" or "pooled"
	ByTarget map[string]scoreboard `json:"by_target,omitempty"`

	Intervals *study.Intervals   `json:"intervals,omitzero"`
	Costs     map[string]float64 `json:"costs,omitempty"`
	Weight    string             `json:"weight,omitzero"`

	Lags  int      `json:"lags,omitzero"`
	Split string   `json:"split,omitzero"`
	Group string   `json:"group,omitzero"`
	Dates []string `json:"dates,omitempty"`

	Importance   map[string]float64 `json:"importance,omitempty"`
	ImportanceSD map[string]float64 `json:"importance_sd,omitempty"`
	Selected     []string           `json:"selected,omitempty"`
	Selection    *study.Selection   `json:"selection,omitempty"`

	Search         trainers.Scope         `json:"search"`
	Ensemble       int                    `json:"ensemble"`
	Candidates     []trainers.Candidate   `json:"candidates,omitempty"`
	Loss           trainers.Loss          `json:"loss"`
	Inputs         []string               `json:"inputs"`
	Clipped        []string               `json:"tamed,omitempty"`
	Indicators     []string               `json:"indicators,omitempty"`
	TargetEncoded  []string               `json:"coded,omitempty"`
	Targets        []string               `json:"targets"`
	Classes        []string               `json:"classes,omitempty"`
	Confusion      [][]int                `json:"confusion,omitempty"`
	Rules          string                 `json:"rules,omitempty"`
	BoostedRules   int                    `json:"boosted_rules,omitzero"`
	StrongestRules []trainers.BoostedRule `json:"strongest_rules,omitempty"`
	RowsDropped    int                    `json:"rows_dropped"`
	MissingCells   int                    `json:"missing_cells"`
	Remarks        []string               `json:"remarks,omitempty"`
	Warnings       []string               `json:"warnings,omitempty"`
}

func (r *fitReport) tested() bool { return r.test != nil && r.test.Len() > 0 }

// summarise fills in r.summary.
func (r *fitReport) summarise(withImportance bool) error {
	training := r.Model.Training()
	read := r.data.Summary()
	sampling := r.data.Sampling()
	r.summary = fitSummary{
		Algo:         training.Algorithm,
		Net:          r.Model.Kind(),
		Task:         r.data.Task(),
		Seed:         training.Seed,
		Rows:         read.RowsRead,
		Features:     len(r.data.Inputs()),
		Params:       r.Model.Network().NumParams(),
		Evals:        training.Evaluations,
		Seconds:      training.Elapsed.Seconds(),
		Stop:         training.Stop,
		Selection:    r.Selection,
		Costs:        costsByClass(r.Model),
		Weight:       r.Model.Encoder().Weight,
		Intervals:    r.Intervals,
		Search:       training.Scope,
		Ensemble:     max(training.Ensemble, 1),
		Candidates:   training.Candidates,
		Loss:         training.Loss,
		Inputs:       r.data.Inputs(),
		Targets:      r.data.Targets(),
		Classes:      r.data.Classes(),
		RowsDropped:  read.RowsDropped,
		MissingCells: read.MissingCells,
		Lags:         sampling.Lags,
		Group:        sampling.Group,
	}
	r.addScores()
	r.warnings = warning.Join(r.warnings, r.Diagnostics...)
	if sampling.ByTime {
		r.summary.Split = datasets.SplitByTime.String()
	}
	r.warnings = warning.Join(r.warnings, training.Warnings...)
	r.summary.Remarks = wordsOf(training.Remarks)
	for _, f := range transform.View(r.Model.Encoder().Inputs) {
		if transform.IsRobust(&f) {
			r.summary.Clipped = append(r.summary.Clipped, f.Name)
		}
		if f.Indicator {
			r.summary.Indicators = append(r.summary.Indicators, f.Name)
		}
		if f.Date {
			r.summary.Dates = append(r.summary.Dates, f.Name)
		}
		if transform.IsTargetEncoded(&f) {
			r.summary.TargetEncoded = append(r.summary.TargetEncoded, f.Name)
		}
	}
	if rules, ok := r.Model.Rules(); ok {
		r.summary.Rules = rules.String()
	}
	r.summary.StrongestRules, r.summary.BoostedRules = r.Model.BoostedRules(shownRules)
	if r.Selection != nil {
		r.summary.Selected = r.Selection.Inputs
	}
	if withImportance {
		if err := r.addImportance(); err != nil {
			return err
		}
	}
	return r.addConfusion()
}

func (r *fitReport) addImportance() (err error) {
	r.ranked, err = r.Importance()
	r.summary.Importance, r.summary.ImportanceSD = map[string]float64{}, map[string]float64{}
	for _, v := range r.ranked {
		r.summary.Importance[v.Input] = v.Mean
		r.summary.ImportanceSD[v.Input] = v.Deviation
	}
	return err
}

func (r *fitReport) addConfusion() (err error) {
	if r.tested() && r.summary.Task == datasets.Classify {
		r.summary.Confusion, r.summary.Classes, err = eval.Confusion(r.Model, r.test)
	}
	return err
}
