package cli

import (
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// trialCounts is the JSON object under the key trials.
type trialCounts struct {
	FromFile int `json:"from_file"`
	New      int `json:"new"`
	// Failed counts among both of those.
	Failed  int `json:"failed"`
	Pending int `json:"pending"`
}

// A trialLog follows the trials of train minimize: those of its file, and then the new ones.
type trialLog struct {
	trialCounts
	// trials has the new ones only if keepsNew is set, since they may be very many.
	trials   []metaheur.Trial
	keepsNew bool
}

func newTrialLog(file external.Log) trialLog {
	l := trialLog{trials: file.Finished, trialCounts: trialCounts{FromFile: len(file.Finished), Pending: len(file.Pending)}}
	for _, t := range file.Finished {
		l.countFailure(t)
	}
	return l
}

// add is the problem's OnTrial.
func (l *trialLog) add(t metaheur.Trial) error {
	l.New++
	l.countFailure(t)
	if l.keepsNew {
		l.trials = append(l.trials, t)
	}
	return nil
}

func (l *trialLog) countFailure(t metaheur.Trial) {
	if t.Failed() {
		l.Failed++
	}
}

// averageRepeats returns a trial for each point, with the mean of its outcomes. It leaves out the trials that failed.
func averageRepeats(all []metaheur.Trial) (means []metaheur.Trial, hasRepeats bool) {
	var counts []float64
	placeOf := map[uint64]int{}
	for _, t := range slices.DeleteFunc(slices.Clone(all), metaheur.Trial.Failed) {
		key := numeric.HashRow(t.X)
		i, isRepeat := placeOf[key]
		if !isRepeat {
			placeOf[key] = len(means)
			t.Values, t.Constraints = slices.Clone(t.Values), slices.Clone(t.Constraints)
			means, counts = append(means, t), append(counts, 1)
			continue
		}
		hasRepeats = true
		counts[i]++
		means[i].Value += t.Value
		floats.Add(means[i].Values, t.Values)
		floats.Add(means[i].Constraints, t.Constraints)
	}
	for i, count := range counts {
		means[i].Value /= count
		floats.Scale(1/count, means[i].Values)
		floats.Scale(1/count, means[i].Constraints)
	}
	return means, hasRepeats
}

func (o *minimizeOptions) expectsFailures() bool {
	return len(o.variables()) > 0 || o.command.Failures > 0
}

// counts returns nil if there is nothing to tell.
func (o *minimizeOptions) counts() *trialCounts {
	if o.command.Trials == "" && (o.log.Failed == 0 || !o.expectsFailures()) {
		return nil
	}
	return &o.log.trialCounts
}

func (o *minimizeOptions) printCounts(w io.Writer) {
	c := o.counts()
	if c == nil {
		return
	}
	var sources []string
	if o.command.Trials != "" {
		sources = append(sources, fmt.Sprintf("%d from %s", c.FromFile, escape.Line(o.command.Trials)))
	}
	if o.hasProgram() {
		sources = append(sources, fmt.Sprint(c.New, " new"))
	}
	fmt.Fprintf(w, "Trials\t%s, of which %d failed", plural.And(sources), c.Failed)
	if c.Pending > 0 {
		fmt.Fprintf(w, "; %d more pending", c.Pending)
	}
	fmt.Fprintln(w)
}
