package family

import (
	"fmt"

	"github.com/wolfnet-go/wolfnet/fuzzy"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// CheckSize refuses a shape that is not valid, or too large.
func CheckSize(shape Shape) error {
	if err := shape.Validate(); err != nil {
		return err
	}
	if n := shape.NumParams(); n > MaxParams {
		return fmt.Errorf("a network of %d weights is past the limit of %d", n, MaxParams)
	}
	return nil
}

// CheckSizeOf is CheckSize for a shape that the named option has decided.
func CheckSizeOf(field string, shape Shape) error {
	if err := CheckSize(shape); err != nil {
		return &option.Error{Option: field, Err: err}
	}
	return nil
}

// RuleField returns the name of an option for generating rules that is set, or "" if none is.
func RuleField(rules fuzzy.Generator) string {
	switch {
	case rules.Threshold != 0:
		return "Config.Rules.Threshold"
	case rules.FirstWidth != 0:
		return "Config.Rules.FirstWidth"
	case rules.Overlap != 0:
		return "Config.Rules.Overlap"
	case rules.MaxRules != 0:
		return "Config.Rules.MaxRules"
	}
	return ""
}

// refuseRules is for a network whose rules, if it has any, are not generated.
func (o Options) refuseRules() error {
	if field := RuleField(o.Rules); field != "" {
		return option.Errorf(field, "%s is for Config.Net = TSK without Config.Hidden", option.Phrase(field))
	}
	return nil
}

// gaussianUnits returns the number of RBF units or TSK rules.
func (o Options) gaussianUnits(name string, usual int) (int, error) {
	switch {
	case o.Activation != nil:
		return 0, option.Errorf("Config.Activation", "Config.Activation is for an MLP; this network's units are Gaussian")
	case len(o.Hidden) == 0:
		return usual, nil
	case len(o.Hidden) > 1 || o.Hidden[0] == 0:
		return 0, option.Errorf("Config.Hidden", "the network %v needs one number of at least 1 for Config.Hidden, not %v", name, o.Hidden)
	}
	return o.Hidden[0], nil
}
