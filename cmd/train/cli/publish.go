package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/report"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// publish writes a campaign's report into dir, and prints its summary. It tries both, whatever fails.
func (p program) publish(dir string, results *eval.Results) error {
	for i := range results.Records {
		results.Records[i].Failure = option.Phrase(results.Records[i].Failure).ForCommand() // a journal keeps text alone
	}
	if err := errors.Join(report.Write(dir, results), report.Print(os.Stdout, results)); err != nil {
		return errors.Join(err, fmt.Errorf("the report is incomplete; to write it again: %s", p.mergeCommand(dir)))
	}
	fmt.Println("\nReport:", escape.Line(filepath.Join(dir, "report.html")))
	return nil
}

func (p program) mergeCommand(dir string) string {
	return escape.Command([]string{p.name, "merge", dir})
}

// failedRuns returns an error if any run failed.
func failedRuns(results *eval.Results) error {
	var failed []eval.Record
	for _, r := range results.Records {
		if r.Failure != "" && !r.Imported {
			failed = append(failed, r)
		}
	}
	if len(failed) == 0 {
		return nil
	}
	first := failed[0]
	return option.Messagef("%s failed, the first of them %s on %s: %s",
		plural.Count(len(failed), "run"), first.Algorithm, first.Problem, option.Phrase(first.Failure))
}
