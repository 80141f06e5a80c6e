package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file checks and writes what a fit leaves behind, besides its model.

// checkFiles gives checkOutputs all that a fit reads and writes.
func (o *fitOptions) checkFiles() (warnings []warning.Warning, err error) {
	curve, err := plotOutput(o.plot)
	if err != nil {
		return nil, err
	}
	sets, err := plotOutput(o.plotSets)
	if err != nil {
		return nil, err
	}
	page := output{path: o.report, format: formatHTML}
	if isFolder(o.report) {
		page.path = filepath.Join(o.report, "report.html")
		if err := os.MkdirAll(o.report, 0o777); err != nil {
			return nil, err
		}
	}
	predictions := output{path: o.predictions, format: formatCSV}
	progress := output{path: o.config.Search.Checkpoint.Path, format: formatCheckpoint}
	initial := fileInput(o.init)
	model := output{path: o.out, format: formatJSON, renews: initial}
	inputs := []*input{dataInput(o.data), fileInput(o.test), initial}
	return checkOutputs(inputs, model, progress, curve, sets, predictions, page)
}

// isFolder reports whether path names a folder, or ends as the name of one does.
func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}

// write prints the report, and then writes the other files.
func (o *fitOptions) write(ctx context.Context, r *fitReport) error {
	if err := r.summarise(o.importance); err != nil {
		return err
	}
	advice, err := r.advice(o.config)
	if err != nil {
		return err
	}
	r.summary.Warnings = append(r.summary.Warnings, wordsOf(advice)...)
	if err := r.print(os.Stdout, o.json); err != nil {
		return err
	}
	o.warn(advice)
	if err := o.writePlots(r); err != nil {
		return err
	}
	if o.predictions != "" {
		if err := atomicfile.Write(o.predictions, r.WritePredictions); err != nil {
			return err
		}
	}
	r.Command, r.Warnings = o.command, r.summary.Warnings
	switch {
	case o.report == "":
		return nil
	case isFolder(o.report):
		return r.SaveReport(ctx, o.report)
	}
	return atomicfile.Write(o.report, func(w io.Writer) error { return r.WriteReport(ctx, w) })
}

func (o *fitOptions) writePlots(r *fitReport) error {
	if o.plot != "" {
		warnings, err := plotConvergence(r.Model, r.data.Name(), o.plot)
		if err != nil {
			return err
		}
		o.warn(warnings)
	}
	if o.plotSets != "" {
		warnings, err := plotSets(r.Model, o.plotSets)
		if err != nil {
			return err
		}
		o.warn(warnings)
	}
	return nil
}
