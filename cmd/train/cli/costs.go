package cli

import (
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/trainers"
)

// decisionWords says in one line how a model with costs chooses the class. It is empty for any other model.
func decisionWords(m *trainers.Model) string {
	const maxListed = 6
	costs := m.Costs()
	if costs == nil {
		return ""
	}
	classes := m.Encoder().Classes
	score := "score"
	if m.Training().Loss == trainers.CrossEntropy {
		score = "probability"
	}
	if len(classes) == 2 {
		positive := m.Training().Positive
		other := 1 - positive
		threshold := 1 / (1 + costs[positive]/costs[other])
		return fmt.Sprintf("%q if its %s is above %.4g, since missing it costs %.4g and missing %q %.4g",
			classes[positive], score, threshold, costs[positive], classes[other], costs[other])
	}
	var entries []string
	for k, class := range classes[:min(len(classes), maxListed)] {
		entries = append(entries, fmt.Sprintf("%.4g for %q", costs[k], class))
	}
	if rest := len(classes) - maxListed; rest > 0 {
		entries = append(entries, fmt.Sprintf("and %d more", rest))
	}
	return fmt.Sprintf("the class with the largest cost × %s; a miss costs %s", score, strings.Join(entries, ", "))
}
