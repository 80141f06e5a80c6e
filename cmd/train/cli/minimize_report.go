package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/wolfnet-go/wolfnet/eval/trials"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/external"
)

// This file checks the outputs of train minimize, and writes its page.

func (o *minimizeOptions) checkFiles() error {
	page, err := pageOutput(o.report)
	if err != nil {
		return err
	}
	progress := output{path: o.search.Checkpoint.Path, format: formatCheckpoint}
	// The search opens the file of trials, which it both reads and writes, and which may not exist yet.
	log := output{path: o.command.Trials}
	if log.path != "" {
		err = cmp.Or(log.checkName(), log.checkAgainstOutputs([]output{page, progress}))
	}
	if err != nil {
		return err
	}
	var scripts []*input
	for _, arg := range o.command.Args {
		scripts = append(scripts, fileInput(arg))
	}
	if err := page.checkAgainstInputs(scripts); err != nil {
		return err
	}
	warnings, err := checkOutputs(nil, page, progress)
	o.warn(warnings...)
	return err
}

// warn prints warnings, and keeps them for the page and the JSON.
func (o *minimizeOptions) warn(warnings ...warning.Warning) {
	o.warnings = append(o.warnings, warnings...)
	if !o.quiet {
		warn(warnings...)
	}
}

// namedVariables returns those of -var, or else the coordinates as x1, x2 and so on.
func (o *minimizeOptions) namedVariables(p metaheur.Problem) variables {
	named := o.variables()
	for j, low := range p.Lower {
		named = append(named, external.Variable{Name: fmt.Sprint("x", j+1), Low: low, High: p.Upper[j], Integer: p.Integer[j]})
	}
	return named
}

func (o *minimizeOptions) newReport(p metaheur.Problem) *trials.Report {
	return &trials.Report{
		Variables: o.namedVariables(p),
		Trials:    o.log.trials,
		Maximize:  o.command.Maximize,
		Name:      cmp.Or(o.command.Trials, escape.Command(o.command.Args)),
		Command:   o.commandLine,
		Warnings:  wordsOf(o.warnings),
	}
}

// savePage also works after an interruption. A second signal ends the process.
func (o *minimizeOptions) savePage(r *trials.Report) error {
	ctx := context.Background()
	return writePage(o.report,
		func(dir string) error { return r.SaveHTML(ctx, dir) },
		func(w io.Writer) error { return r.WriteHTML(ctx, w) })
}

// saveRunPage leaves an earlier page alone if the run did not begin, or if its answers cannot be trusted.
func (o *minimizeOptions) saveRunPage(p metaheur.Problem, res minimizeResult, resumed string) error {
	if o.report == "" || res.Algorithm == "" {
		return nil
	}
	r := o.newReport(p)
	if resumed != "" {
		r.Missing = max(res.Evaluations-len(r.Trials), 0)
	}
	if o.episodes > 0 {
		r.Warnings = append(r.Warnings, "With -episodes, the best trial is partly luck. "+
			"The result that the command printed was checked on fresh episodes, and may be another point.")
	}
	return o.savePage(r)
}
