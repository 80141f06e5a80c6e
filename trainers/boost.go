package trainers

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// Boost says whether the network gets the sum of boosted fuzzy rules as a further input.
// A positive value asks for them, and is the most that the model may have.
type Boost int

// The other values of a Boost.
const (
	DefaultBoost Boost = 0                     // AutoBoost if the network and the search are left open, and otherwise NoBoost
	AutoBoost          = Boost(plan.AutoBoost) // they are used if they lower the loss on rows that they have not seen
	NoBoost            = Boost(plan.NoBoost)
)

var boostNames = map[Boost]string{DefaultBoost: "default", AutoBoost: "auto", NoBoost: "off"}

// String returns "default", "auto", "off" or the number.
func (b Boost) String() string { return cmp.Or(boostNames[b], strconv.Itoa(int(b))) }

// MarshalText returns what String does.
func (b Boost) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// UnmarshalText reads what String returns. At most 0 rules is NoBoost.
func (b *Boost) UnmarshalText(text []byte) error {
	for value, name := range boostNames {
		if strings.EqualFold(name, string(text)) {
			*b = value
			return nil
		}
	}
	most, err := strconv.Atoi(string(text))
	if err != nil || most < 0 {
		return fmt.Errorf("%q is not auto, off or a number of rules", text)
	}
	*b = cmp.Or(Boost(most), NoBoost)
	return nil
}

// A BoostedRule is one of a model's boosted rules, in the data's own names and units.
type BoostedRule struct {
	// If holds conditions such as "age is high (40 → 45)", which holds not at all up to 40, and fully from 45 on.
	// The rule's strength is 1, less what each of its conditions lacks of holding fully, and at least 0.
	If []string `json:"if"`
	// Then says what the rule adds at full strength, such as "price +1200". Of many outputs, it names those that change most.
	Then string `json:"then"`
}

// String returns the rule as one line.
func (r BoostedRule) String() string {
	return escape.Line("IF " + strings.Join(r.If, " AND ") + " THEN " + r.Then)
}

// BoostedRules returns at most so many of the model's boosted rules, the strongest first, and the number that it has.
func (m *Model) BoostedRules(most int) (strongest []BoostedRule, total int) {
	if m.checkFitted() != nil || m.encoder.Derived.Rules == nil {
		return nil, 0
	}
	all := m.encoder.Derived.Rules.Rules
	words := m.encoding().ConditionWords()
	for _, r := range all[:min(max(most, 0), len(all))] {
		rule := BoostedRule{Then: m.spellWeights(r.Weights)}
		for _, c := range r.Conditions {
			rule.If = append(rule.If, words(c))
		}
		strongest = append(strongest, rule)
	}
	return strongest, len(all)
}

// spellWeights names the outputs with the largest of a rule's weights, each with what that adds in its units.
func (m *Model) spellWeights(weights []float64) string {
	const mostNamed = 3
	outputs := make([]int, len(weights))
	for k := range outputs {
		outputs[k] = k
	}
	slices.SortStableFunc(outputs, func(a, b int) int { return cmp.Compare(math.Abs(weights[b]), math.Abs(weights[a])) })
	names, scalings := m.outputVariables()
	var changes []string
	for _, k := range outputs[:min(len(outputs), mostNamed)] {
		changes = append(changes, names[k]+" "+spellChange(weights[k]*scalings[k].Scale))
	}
	return plural.And(changes)
}

// spellChange gives a sign and three digits, and a large number in full.
func spellChange(v float64) string {
	if size := math.Abs(v); size >= 100 && size < 1e9 {
		return fmt.Sprintf("%+.0f", v)
	}
	return fmt.Sprintf("%+.3g", v)
}
