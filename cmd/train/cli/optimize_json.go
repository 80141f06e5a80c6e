package cli

import (
	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval/optima"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

// An optimum is the JSON object of train optimize. Its keys stay as they are in later releases. A number that is not finite is null.
type optimum struct {
	// Points maps each input and target to a number, or to a string for a category, a date or a class.
	Points     []map[string]any `json:"points"`
	Compromise int              `json:"compromise"`
	Goals      []goalValues     `json:"goals"`
	Where      []string         `json:"where,omitempty"`
	Inputs     []searchedInput  `json:"inputs"`
	Relations  []string         `json:"relations,omitempty"`
	Interval   float64          `json:"interval,omitzero"`

	// Each of these is absent, or has an entry for each point.
	Intervals     []map[string]bounds   `json:"intervals,omitempty"`
	Probabilities []map[string]*float64 `json:"probabilities,omitempty"`
	Scores        []map[string]*float64 `json:"scores,omitempty"`
	Outside       []string              `json:"outside,omitempty"`

	searchFacts
}

type goalValues struct {
	Expression string     `json:"expression"`
	Maximize   bool       `json:"maximize"`
	Values     []*float64 `json:"values"`
}

type bounds struct {
	Lower *float64 `json:"lower"`
	Upper *float64 `json:"upper"`
}

// A searchedInput has either a range or choices.
type searchedInput struct {
	Name    string   `json:"name"`
	Low     *float64 `json:"low,omitzero"`
	High    *float64 `json:"high,omitzero"`
	Whole   bool     `json:"whole,omitzero"`
	Choices []string `json:"choices,omitempty"`
}

func newOptimum(r *optima.Report) optimum {
	res := r.Result
	o := optimum{
		Compromise: res.Compromise,
		Where:      r.Query.Where,
		Relations:  res.Relations,
		Interval:   res.Interval,
		searchFacts: searchFacts{
			Algo:     res.Algorithm,
			Seed:     r.Query.Search.Seed,
			Evals:    res.Evaluations,
			Seconds:  res.Elapsed.Seconds(),
			Stop:     res.Stop,
			Warnings: r.Warnings,
		},
	}
	for _, g := range r.Query.Goals {
		o.Goals = append(o.Goals, goalValues{Expression: g.Expression, Maximize: g.Maximize})
	}
	for _, in := range res.Inputs {
		searched := searchedInput{Name: in.Name, Choices: in.Choices}
		if len(in.Choices) == 0 {
			searched.Low, searched.High, searched.Whole = numeric.FiniteOrNil(in.Low), numeric.FiniteOrNil(in.High), in.Whole
		}
		o.Inputs = append(o.Inputs, searched)
	}
	for _, p := range res.Points {
		o.add(r, p)
	}
	return o
}

func (o *optimum) add(r *optima.Report, p optimize.Point) {
	enc := r.Model.Encoder()
	o.Points = append(o.Points, namedValues(enc, p))
	for g, v := range p.Goals {
		o.Goals[g].Values = append(o.Goals[g].Values, numeric.FiniteOrNil(v))
	}
	switch {
	case p.Lower != nil:
		o.Intervals = append(o.Intervals, namedBounds(enc, p))
	case enc.Task == datasets.Classify && r.Model.Probabilistic():
		o.Probabilities = append(o.Probabilities, namedScores(enc, p))
	case enc.Task == datasets.Classify:
		o.Scores = append(o.Scores, namedScores(enc, p))
	}
	if r.Query.Anywhere {
		o.Outside = append(o.Outside, p.Outside)
	}
}

func namedValues(enc *datasets.Encoder, p optimize.Point) map[string]any {
	values := map[string]any{}
	for j, in := range enc.Inputs {
		values[in.Name] = numeric.FiniteOrNil(p.X[j])
		if len(in.Categories) > 0 || in.Date {
			values[in.Name] = p.Inputs[j]
		}
	}
	if enc.Task == datasets.Classify {
		values[enc.Targets[0].Name] = p.Class
		return values
	}
	for k, target := range enc.Targets {
		values[target.Name] = numeric.FiniteOrNil(p.Outputs[k])
	}
	return values
}

func namedBounds(enc *datasets.Encoder, p optimize.Point) map[string]bounds {
	all := map[string]bounds{}
	for k, target := range enc.Targets {
		all[target.Name] = bounds{numeric.FiniteOrNil(p.Lower[k]), numeric.FiniteOrNil(p.Upper[k])}
	}
	return all
}

func namedScores(enc *datasets.Encoder, p optimize.Point) map[string]*float64 {
	scores := map[string]*float64{}
	for k, class := range enc.Classes {
		scores[class] = numeric.FiniteOrNil(p.Outputs[k])
	}
	return scores
}
