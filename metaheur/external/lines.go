package external

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// seedBits is the size of seed that every language's generator takes, and that a float holds exactly.
const seedBits = 31

// formatLine spells a point so that it reads back to the bit, and its whole numbers so that they read as integers.
func (p *pool) formatLine(x []float64, seed uint64) string {
	words := make([]string, len(x))
	for j, v := range x {
		if len(p.integer) > 0 && p.integer[j] {
			words[j] = strconv.FormatFloat(v+0, 'f', -1, 64) // adding 0 turns −0 into 0
		} else {
			words[j] = strconv.FormatFloat(v, 'g', -1, 64)
		}
	}
	if p.seeded {
		words = append(words, strconv.FormatUint(seed>>(64-seedBits), 10))
	}
	return strings.Join(words, " ")
}

// parseAnswer reads the values and the constraints. An error completes a sentence that begins "the command".
func (p *pool) parseAnswer(answer string) (metaheur.Outcome, error) {
	var numbers []float64
	for _, word := range strings.Fields(answer) {
		v, ok := parseNumber(word)
		if !ok {
			return metaheur.Outcome{}, fmt.Errorf("answered %.80q, in which %.40q is not a number", answer, word)
		}
		numbers = append(numbers, v)
	}
	want := p.objectives + p.command.Constraints
	hasNoValue := len(numbers) == 1 && math.IsNaN(numbers[0])
	if hasNoValue {
		numbers = slices.Repeat(numbers, want)
	}
	if len(numbers) != want {
		return metaheur.Outcome{}, p.wrongCount(len(numbers), want)
	}
	values, constraints := numbers[:p.objectives], numbers[p.objectives:]
	if p.command.Maximize {
		floats.Scale(-1, values)
	}
	if p.objectives > 1 {
		return metaheur.Outcome{Values: values, Constraints: constraints}, nil
	}
	return metaheur.Outcome{Value: values[0], Constraints: constraints}, nil
}

func (p *pool) wrongCount(got, want int) error {
	numbers := plural.Count(got, "number")
	if p.objectives > 1 {
		return option.Messagef("answered %s and not %d: as many values as Problem.Objectives says, and as many more as Command.Constraints",
			numbers, want)
	}
	return option.Messagef("answered %s and not %d: the value, and as many more as Command.Constraints says; "+
		"several values need Problem.Objectives", numbers, want)
}

func (p *pool) isAnswer(line string) bool {
	_, err := p.parseAnswer(line)
	return err == nil
}

// parseNumber also reads C's "-nan", and a number beyond the largest as infinite.
func parseNumber(word string) (v float64, ok bool) {
	if strings.EqualFold(word, "-nan") {
		return math.NaN(), true
	}
	v, err := strconv.ParseFloat(word, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}
