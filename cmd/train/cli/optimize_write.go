package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/wolfnet-go/wolfnet/eval/optima"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// This file checks and writes what train optimize leaves behind.

func (o *optimizeOptions) checkFiles() error {
	figure, err := plotOutput(o.plot)
	if err != nil {
		return err
	}
	page, err := pageOutput(o.report)
	if err != nil {
		return err
	}
	warnings, err := checkOutputs([]*input{fileInput(o.model)}, output{path: o.out, format: formatCSV}, figure, page)
	o.warnings = append(o.warnings, warnings...)
	return err
}

// write tries every output, whatever becomes of the others.
func (o *optimizeOptions) write(r *optima.Report) error {
	signal.Ignore(syscall.SIGPIPE) // a reader that has gone, as head does, fails one output and not the process
	// The plot is drawn first, since the JSON and the page hold its warnings.
	figure := image{path: o.plot}
	if o.plot != "" {
		figure.data, figure.warnings, figure.err = r.Plot(o.plot)
	}
	warnings := slices.Concat(o.warnings, r.Result.Warnings, figure.warnings)
	r.Warnings = wordsOf(warnings)
	errs := []error{o.print(r)}
	if !o.quiet {
		warn(warnings...)
	}
	if o.out != "" {
		errs = append(errs, atomicfile.Write(o.out, r.WriteCSV))
	}
	if o.plot != "" {
		errs = append(errs, figure.save())
	}
	return errors.Join(append(errs, o.savePage(r))...)
}

// print makes one write, which a reader of the first lines alone does not cut short.
func (o *optimizeOptions) print(r *optima.Report) error {
	if o.json {
		return newJSONEncoder(os.Stdout).Encode(newOptimum(r))
	}
	var b bytes.Buffer
	if err := r.WriteText(&b); err != nil {
		return err
	}
	if points := len(r.Result.Points); points > 1 {
		fmt.Fprintf(&b, "\n-out and -json hold all %d points, in full precision.\n", points)
	}
	_, err := b.WriteTo(os.Stdout)
	return err
}

func (o *optimizeOptions) savePage(r *optima.Report) error {
	return writePage(o.report, r.SaveHTML, r.WriteHTML)
}
