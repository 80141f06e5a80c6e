package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/trials"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// This file is train minimize without a program: the trials are made by hand, and their results typed into a file.

// A manualReport is the JSON object of train minimize without a program. The result's keys are absent until a trial has a value.
type manualReport struct {
	// Points holds those of -ask, each from the variables' names to their values.
	Points []map[string]any `json:"points,omitzero"`
	*bestPoint
	Front []frontPoint `json:"front,omitempty"`
	*feasibility
	Trials   *trialCounts `json:"trials,omitzero"`
	Warnings []string     `json:"warnings,omitempty"`
}

// checkManualFlags deals with those that are about a program, or about a search that is not made.
func (o *minimizeOptions) checkManualFlags(f *flagSet) error {
	isOtherAlgorithm := o.algo != "" && !strings.EqualFold(o.algo, metaheur.Name(metaheur.Surrogate{}))
	if o.ask > 0 && isOtherAlgorithm {
		return usagef("-ask always chooses by surrogate, so it cannot take -algo %s", o.algo)
	}
	f.ignore("no program is run",
		"episodes", "timeout", "failures", "evals", "param", "pop", "time", "workers", "checkpoint", "checkpoint-every")
	if o.ask == 0 {
		f.ignore("there is neither a program nor -ask", "algo", "start", "seed")
	}
	o.search.Checkpoint.Path = ""
	o.episodes = 0
	return nil
}

// showFile prints the best of the file of trials.
func (o *minimizeOptions) showFile(p metaheur.Problem) error {
	if _, err := os.Stat(o.command.Trials); err != nil {
		return fmt.Errorf("%w; to begin the file, add -ask N, or a program after --", err)
	}
	warnings, err := o.readTrials(p)
	if err != nil {
		return err
	}
	o.warn(warnings...)
	res, err := o.bestOfFile(p)
	if err != nil {
		return err
	}
	if res.isEmpty() {
		err = fmt.Errorf("%s has no trial with a value within the variables' ranges", o.command.Trials)
	} else {
		err = o.printManual(os.Stdout, res, nil)
	}
	return errors.Join(err, o.savePage(o.newReport(p)))
}

// suggest prints the points of -ask. Only they go to standard output, so that it can be saved or pasted.
func (o *minimizeOptions) suggest(p metaheur.Problem) error {
	file, points, err := o.command.Ask(p, o.ask, o.search)
	if err != nil {
		return err
	}
	o.log = newTrialLog(file)
	o.warn(file.Warnings...)
	if len(points) < o.ask {
		o.warn(warning.New(warning.Output, "-ask %d gives %s, since all others have been tried or are pending",
			o.ask, plural.Count(len(points), "point")))
	}
	res, err := o.bestOfFile(p)
	if err != nil {
		return err
	}
	return errors.Join(o.printSuggestions(p, res, points), o.savePage(o.newReport(p)))
}

func (o *minimizeOptions) printSuggestions(p metaheur.Problem, res minimizeResult, points [][]float64) error {
	if o.json {
		named := []map[string]any{}
		for _, x := range points {
			named = append(named, o.namedVariables(p).jsonPoint(x).Point)
		}
		return o.printManual(os.Stdout, res, named)
	}
	// Standard output is passed as it is, so that the header is left out if that is the file of trials.
	err := o.command.WritePoints(os.Stdout, p, points)
	if err != nil || o.quiet {
		return err
	}
	err = o.printManual(os.Stderr, res, nil)
	if len(points) > 0 {
		fmt.Fprintln(os.Stderr, o.nextStep())
	}
	return err
}

func (o *minimizeOptions) nextStep() string {
	const text = "Next, make these trials, save their rows in %s with the results (nan if one fails), and give the same command %s."
	if o.command.Trials == "" {
		return fmt.Sprintf(text, "a file", "with -trials FILE")
	}
	return fmt.Sprintf(text, escape.Line(o.command.Trials), "again")
}

// bestOfFile returns an empty result if no trial has a value.
func (o *minimizeOptions) bestOfFile(p metaheur.Problem) (res minimizeResult, err error) {
	all := trials.Report{Variables: o.namedVariables(p), Trials: o.log.trials, Maximize: o.command.Maximize}
	r, hasRepeats := all.Averaged()
	if hasRepeats {
		o.warn(warning.New(warning.Guess, "%s has several trials at one point, so the result goes by their mean", o.command.Trials))
	}
	best, err := r.Best()
	if len(best) == 0 {
		return res, err
	}
	first := r.Trials[best[0]]
	for _, g := range first.Constraints {
		res.Violation += max(g, 0)
	}
	res.Feasible = res.Violation == 0
	o.warnIfInfeasible(res)
	if o.objectives <= 1 {
		res.X, res.Value = slices.Clone(first.X), first.Value
		return res, nil
	}
	for _, i := range best {
		res.front = append(res.front, metaheur.Solution{X: r.Trials[i].X, Values: r.Trials[i].Values})
	}
	return res, nil
}

func (o *minimizeOptions) printManual(out io.Writer, res minimizeResult, points []map[string]any) error {
	if !o.json {
		w := newTable(out)
		o.printCounts(w)
		if !o.command.Maximize && !res.isEmpty() { // the file does not record the direction, and it is easy to forget
			fmt.Fprintln(w, "Goal\tthe least value; -maximize seeks the greatest")
		}
		o.printResult(w, res)
		return w.Flush()
	}
	report := manualReport{Points: points, Front: frontPoints(res.front, o.variables()), Trials: o.counts(), Warnings: wordsOf(o.warnings)}
	if !res.isEmpty() {
		report.feasibility = new(feasibilityOf(res.Result))
	}
	if res.X != nil {
		report.bestPoint = new(o.bestPoint(res.Result))
	}
	return newJSONEncoder(out).Encode(report)
}
