package eval

import (
	"encoding"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/spec"
)

// An entrantSetting ties a key of a spec to its field. The key is the command's flag for the same setting.
type entrantSetting struct {
	key string
	// value spells the field, and is empty if that is not set.
	value string
	parse func(text string) error
}

// settings lists the settings of e. Their order and spelling make its name, which campaign folders store.
func (e *Entrant) settings() []entrantSetting {
	return []entrantSetting{
		optionalChoice(spec.NetKey, &e.Net),
		widths(spec.HiddenKey, &e.Hidden),
		choice(spec.SearchKey, &e.Scope),
		optionalChoice(spec.ActivationKey, &e.Activation),
		choice(spec.LinearKey, &e.Linear),
		count(spec.EnsembleKey, &e.Ensemble),
		choice(spec.LossKey, &e.Loss),
		nonNegative(spec.L2Key, &e.L2),
		positiveBelow("rule-threshold", &e.Rules.Threshold, 1),
		positiveBelow("rule-width", &e.Rules.FirstWidth, math.Inf(1)),
		positiveBelow("rule-overlap", &e.Rules.Overlap, math.Inf(1)),
		count("max-rules", &e.Rules.MaxRules),
		count("pop", &e.Population),
		count("evals", &e.Evaluations),
	}
}

// enumeration is a pointer to a value that has a name.
type enumeration[T any] interface {
	*T
	encoding.TextUnmarshaler
}

func choice[T comparable, P enumeration[T]](key string, field P) entrantSetting {
	s := entrantSetting{key: key}
	var unset T
	if *field != unset {
		s.value = fmt.Sprint(*field)
	}
	s.parse = func(text string) error { return field.UnmarshalText([]byte(text)) }
	return s
}

// optionalChoice is choice for an enumeration whose zero value is a choice like any other.
func optionalChoice[T any, P enumeration[T]](key string, field **T) entrantSetting {
	s := entrantSetting{key: key}
	if *field != nil {
		s.value = fmt.Sprint(**field)
	}
	s.parse = func(text string) error {
		*field = new(T)
		return P(*field).UnmarshalText([]byte(text))
	}
	return s
}

func count(key string, field *int) entrantSetting {
	s := entrantSetting{key: key}
	if *field != 0 {
		s.value = strconv.Itoa(*field)
	}
	s.parse = func(text string) error {
		n, ok := parseWhole(text)
		if !ok || n < 1 {
			return fmt.Errorf("%q is not a whole number of at least 1", text)
		}
		*field = n
		return nil
	}
	return s
}

// widths spells the layers as 8x4, since a comma ends an entrant on the command line.
func widths(key string, field *[]int) entrantSetting {
	var spelled []string
	for _, width := range *field {
		spelled = append(spelled, strconv.Itoa(width))
	}
	s := entrantSetting{key: key, value: strings.Join(spelled, "x")}
	s.parse = func(text string) error {
		*field = nil
		for word := range strings.SplitSeq(text, "x") {
			width, ok := parseWhole(word)
			if !ok {
				return fmt.Errorf("%q is neither a width such as 8, nor the widths of several layers, such as 8x4", text)
			}
			*field = append(*field, width)
		}
		return nil
	}
	return s
}

func nonNegative(key string, field **float64) entrantSetting {
	s := entrantSetting{key: key}
	if *field != nil {
		s.value = fmt.Sprint(**field)
	}
	s.parse = func(text string) error {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || !(v >= 0) || math.IsInf(v, 0) {
			return fmt.Errorf("%q is not a number of at least 0", text)
		}
		*field = &v
		return nil
	}
	return s
}

func positiveBelow(key string, field *float64, limit float64) entrantSetting {
	s := entrantSetting{key: key}
	if *field != 0 {
		s.value = fmt.Sprint(*field)
	}
	s.parse = func(text string) error {
		v, err := strconv.ParseFloat(text, 64)
		switch {
		case err != nil || !(v > 0) || math.IsInf(v, 0):
			return fmt.Errorf("%q is not a number above 0", text)
		case v >= limit:
			return fmt.Errorf("%q is not below %v", text, limit)
		}
		*field = v
		return nil
	}
	return s
}

// parseWhole reads a number from 0 up that a float64 holds exactly. It accepts 1e6 and 30.0 as well.
func parseWhole(text string) (int, bool) {
	v, err := strconv.ParseFloat(text, 64)
	isWhole := err == nil && v == math.Trunc(v)
	inRange := v >= 0 && v <= min(1e15, math.MaxInt)
	return int(v), isWhole && inRange
}
