package cli

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// This file checks and writes what a fit leaves behind.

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
	page, err := pageOutput(o.report)
	if err != nil {
		return nil, err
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

// write tries every output, whatever becomes of the others, and returns the error of each.
func (o *fitOptions) write(ctx context.Context, r *fitReport) []error {
	errs := []error{r.saveErr}
	if r.Train == nil { // it could not be scored
		return errs
	}
	// The plots are drawn before the report is printed, since that holds their warnings.
	images := o.drawPlots(r)
	errs = append(errs, o.summarise(r), o.printReport(r))
	o.warn(r.warnings)
	for _, image := range images {
		errs = append(errs, image.save())
	}
	return append(errs, o.savePredictions(r), o.savePage(ctx, r))
}

// save writes the model, and returns its path if it did. It comes before the reports:
// the model is the hardest to make again, and a scheduler may soon kill the process.
func (o *fitOptions) save(write func(path string) error) (saved string, err error) {
	signal.Ignore(syscall.SIGPIPE) // from here on, a reader that has gone, as head does, fails one output and not the process
	if o.out == "" {
		return "", nil
	}
	if err := write(o.out); err != nil {
		return "", err
	}
	return o.out, nil
}

func (o *fitOptions) drawPlots(r *fitReport) (images []image) {
	if o.plot != "" {
		images = append(images, drawConvergence(r.Model, r.data.Name(), o.plot))
	}
	if o.plotSets != "" {
		images = append(images, drawSets(r.Model, o.plotSets))
	}
	for _, image := range images {
		r.warnings = append(r.warnings, image.warnings...)
	}
	return images
}

// summarise completes the summary and its warnings. After an error it still holds the scores.
func (o *fitOptions) summarise(r *fitReport) error {
	summaryErr := r.summarise(o.importance)
	advice, adviceErr := r.advice(o.config)
	r.warnings = slices.Concat(o.set.ignored, r.warnings, advice)
	r.summary.Warnings = wordsOf(r.warnings)
	return cmp.Or(summaryErr, adviceErr)
}

// printReport makes one write, which a reader of the first lines alone does not cut short.
func (o *fitOptions) printReport(r *fitReport) error {
	var report bytes.Buffer
	if err := r.print(&report, o.json); err != nil {
		return err
	}
	_, err := report.WriteTo(os.Stdout)
	return err
}

func (o *fitOptions) savePredictions(r *fitReport) error {
	if o.predictions == "" {
		return nil
	}
	return atomicfile.Write(o.predictions, r.WritePredictions)
}

func (o *fitOptions) savePage(ctx context.Context, r *fitReport) error {
	r.Command, r.Warnings = o.command, r.summary.Warnings
	return writePage(o.report,
		func(dir string) error { return r.SaveReport(ctx, dir) },
		func(w io.Writer) error { return r.WriteReport(ctx, w) })
}
