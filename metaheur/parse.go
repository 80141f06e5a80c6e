package metaheur

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// Parse returns the algorithm that spec names, such as "clbgwo" or
// "mrgwo:diagonal=true:f=0.7". Each of params is one more name=value.
func Parse(spec string, params ...string) (Algorithm, error) {
	a, err := parseOne(spec)
	if err != nil {
		return nil, err
	}
	if err := setParams(paramsOf(a), params); err != nil {
		return nil, fmt.Errorf("%s: %w", spec, err)
	}
	return a, nil
}

func parseOne(spec string) (Algorithm, error) {
	parts := strings.Split(strings.TrimSpace(spec), ":")
	var names []string
	for _, e := range table() {
		if strings.EqualFold(e.Name, parts[0]) {
			if err := setParams(paramsOf(e.zero), parts[1:]); err != nil {
				return nil, fmt.Errorf("%s: %w", e.Name, err)
			}
			return e.zero, nil
		}
		names = append(names, e.Name)
	}
	return nil, suggest.Unknown("algorithm", parts[0], names)
}

func setParams(known []param, assignments []string) error {
	var names []string
	for _, p := range known {
		names = append(names, p.Name)
	}
	for _, assignment := range assignments {
		name, text, ok := strings.Cut(assignment, "=")
		if !ok {
			return fmt.Errorf("parameter %q is not of the form name=value", assignment)
		}
		if !slices.Contains(names, name) {
			return suggest.Unknown("parameter", name, names)
		}
		for _, p := range known {
			if p.Name != name {
				continue
			}
			if err := p.set(text); err != nil {
				return err
			}
			if err := p.resolve(); err != nil {
				return err
			}
		}
	}
	return nil
}

func paramsOf(a Algorithm) []param {
	if c, ok := a.(configurable); ok {
		return c.params()
	}
	return nil
}

// Name returns the spec that [Parse] turns into a, without the parameters that are
// at their defaults. For another package's algorithm it is the result of its String
// method, or else its type.
func Name(a Algorithm) string {
	if s, ok := a.(fmt.Stringer); ok {
		return s.String()
	}
	options := reflect.Indirect(reflect.ValueOf(a))
	for _, e := range table() {
		if zero := reflect.ValueOf(e.zero).Elem(); options.IsValid() && zero.Type() == options.Type() {
			zero.Set(options)
			spec := []string{e.Name}
			for _, p := range paramsOf(e.zero) {
				if value := p.get(); value != p.Default {
					spec = append(spec, p.Name+"="+value)
				}
			}
			return strings.Join(spec, ":")
		}
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", a), "*")
}
