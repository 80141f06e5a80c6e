package optimize

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/internal/expression"
	"github.com/wolfnet-go/wolfnet/trainers/internal/region"
	"github.com/wolfnet-go/wolfnet/trainers/internal/space"
)

const usualLevel = 0.9

// A problem is a query that has been checked against its model, and compiled.
type problem struct {
	model *trainers.Model
	query Query
	// region is that of the training inputs, or nil. It binds the search unless query.Anywhere.
	region       *region.Region
	targetRanges [][2]float64

	names     *expression.Names
	variables []space.Variable
	goals     []goal
	limits    []limit
	relations []relation
	space     *space.Space

	level float64 // of the intervals, or 0
	// needsFloat64 says that the float32 kernel is too coarse for this model.
	needsFloat64 bool
	warnings     []warning.Warning
}

// A goal is minimised as its value times sign, over its scale.
type goal struct {
	text string
	*expression.Expression
	sign float64
	// sample holds its finite values at some starting points in rising order, and scale is a power of two near their spread.
	sample []float64
	scale  float64
}

func newProblem(m *trainers.Model, q Query) (*problem, error) {
	if err := cmp.Or(checkModel(m), q.check()); err != nil {
		return nil, err
	}
	p := &problem{model: m, query: q, names: namesOf(m)}
	p.region, p.targetRanges = m.Region()
	if p.region == nil && !q.Anywhere {
		return nil, option.Messagef("%w, or search without it (Query.Anywhere)", trainers.ErrNoRegion)
	}
	for _, step := range []func() error{p.readVariables, p.readGoals, p.readLimits, p.chooseLevel} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	p.makeSpace()
	p.measureScales()
	p.warnOfSetUp()
	return p, nil
}

func checkModel(m *trainers.Model) error {
	if m == nil || m.Encoder() == nil {
		return errors.New("the model is empty: it was neither fitted nor loaded")
	}
	if m.Encoder().Series != nil {
		return option.Messagef("the model is of a series, and its inputs include earlier values of the target, which cannot be chosen; " +
			"train one without Options.Lags")
	}
	return nil
}

func (q *Query) check() error {
	s := &q.Search
	switch {
	case len(q.Goals) == 0:
		return option.Usagef("Query.Goals", "there is no goal to seek")
	case s.Start != nil:
		return option.Errorf("Settings.Start", "the search of a model draws its own starting points; narrow it with Query.Vars")
	case s.Checkpoint.Path != "":
		return option.Usagef("Settings.Checkpoint", "the search of a model takes seconds, and keeps no checkpoint")
	case s.Evaluations < 0:
		return option.Errorf("Settings.Evaluations", "the budget of %d evaluations is negative", s.Evaluations)
	case s.Time < 0:
		return option.Errorf("Settings.Time", "the time limit %v is negative", s.Time)
	}
	return nil
}

func namesOf(m *trainers.Model) *expression.Names {
	enc := m.Encoder()
	names := &expression.Names{Unread: enc.Columns - len(enc.Inputs) - max(len(enc.Targets), len(enc.OneHot))}
	for _, f := range enc.Inputs {
		names.Inputs = append(names.Inputs, expression.Input{Name: f.Name, Categories: f.Categories, IsDate: f.Date})
	}
	for _, f := range enc.Targets {
		names.Targets = append(names.Targets, f.Name)
	}
	if len(enc.Classes) > 0 {
		names.Classes = enc.Classes
	}
	return names
}

func (p *problem) readGoals() error {
	for _, g := range p.query.Goals {
		e, err := expression.Compile(g.Expression, p.names)
		if err != nil {
			return option.Usagef("Query.Goals", "the goal %q: %w", g.Expression, err)
		}
		sign := 1.0
		if g.Maximize {
			sign = -1
		}
		p.goals = append(p.goals, goal{text: g.Expression, Expression: e, sign: sign})
	}
	return nil
}

// reads reports whether a goal or a limit reads a slot of some kind.
func (p *problem) reads(isOfKind func(slot int) bool) bool {
	return slices.ContainsFunc(p.goals, func(g goal) bool { return slices.ContainsFunc(g.Slots, isOfKind) }) ||
		slices.ContainsFunc(p.limits, func(l limit) bool { return slices.ContainsFunc(l.Slots(), isOfKind) })
}

// chooseLevel leaves the intervals out if the model has none, unless they are named or asked for.
func (p *problem) chooseLevel() error {
	level := cmp.Or(p.query.Interval, usualLevel)
	err := p.model.CheckLevel(level)
	switch {
	case err == nil:
		p.level = level
	case p.query.Interval != 0:
		return option.Errorf("Query.Interval", "%w", err)
	case p.reads(p.names.IsBound):
		return option.Errorf("Query.Interval", "a bound of the prediction interval is named, but %w", err)
	}
	return nil
}

func (p *problem) warnf(kind warning.Kind, format string, args ...any) {
	p.warnings = warning.Join(p.warnings, warning.New(kind, format, args...))
}
