package cli

import (
	"fmt"
	"io"

	"github.com/wolfnet-go/wolfnet/internal/escape"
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
