package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const compareExamples = `
Compare trainers on data sets, with equal budgets and the same splits, and test the differences.

  train compare -data iris,cancer
  train compare -data a.csv,b.csv -algos gwo,clbgwo:pop=20/40,adam,lbfgs,linear -runs 30 -out DIR
  train compare -data a.csv,b.csv -select -algos bgwo,pso,ga -pop 10

The same command resumes a campaign that was stopped. With more runs, algorithms or data it makes only the new runs.
`

// defaultSelectionAlgorithms are the entrants of -select without -algos.
var defaultSelectionAlgorithms = []string{"bgwo", "bgwo:approach=1", "pso", "ga", "random"}

func (p program) compare(args []string) error {
	var (
		sources, tests []string
		read           datasets.Options
		protocol       eval.Protocol
	)
	f := newFlagSet(compareExamples)
	f.group("Data")
	f.add("data", "`A,B` tables or built-in sets", words(&sources))
	f.columnFlags(&read)
	f.add("holdout", "`SHARE` rows kept for testing (default 0.25)", optional(&protocol.Holdout, share))
	f.add("test", "`A,B` test on these tables instead, one for each of -data", words(&tests))
	f.add("cv", "`K` test each run by K-fold cross-validation instead", count(&protocol.Folds, 2))
	f.add("metric", "`NAME` a test score (default accuracy or rmse), or a training score such as train_mse",
		metric(&protocol))
	f.toggle("select", "compare the algorithms at feature selection, with 5-nearest neighbours in place of a network", &protocol.Select)
	f.modelFlags(&protocol.Config)
	o := f.campaignFlags(p, "compare", usualDataRuns, &protocol.Config.Search)
	f.rareColumnFlags(&read)
	f.rareModelFlags(&protocol.Config)
	if err := o.parse(args); err != nil {
		return err
	}
	usual := defaultAlgorithms
	if protocol.Select {
		usual = defaultSelectionAlgorithms
		f.ignore("-select trains no network", networkFlags()...)
	}
	if err := o.parseAlgorithms(usual); err != nil {
		return err
	}
	switch {
	case len(sources) == 0:
		return usagef("-data is missing; try train compare -data iris,cancer")
	case protocol.Holdout != nil && protocol.Folds > 0:
		return usagef("choose one of -holdout and -cv")
	case len(tests) > 0 && (protocol.Holdout != nil && *protocol.Holdout > 0 || protocol.Folds > 0):
		return usagef("choose one of -holdout, -test and -cv")
	case len(tests) > 0 && len(tests) != len(sources):
		return usagef("-test names %s, and -data %d; give one for each", plural.Count(len(tests), "table"), len(sources))
	case o.tasks > 0 && slices.Contains(sources, "-"):
		return usagef("Slurm's tasks cannot read standard input; give -data a file")
	}
	if err := checkSources(slices.Concat(sources, tests), o.campaign.Dir); err != nil {
		return err
	}
	tables, err := loadTables(sources, tests, read, o.quiet)
	if err != nil {
		return err
	}
	problems, err := dataProblems(tables, protocol)
	if err != nil {
		return err
	}
	if o.campaign.Dir == "" {
		o.campaign.Dir = formerFolder(*o, tables, protocol)
	}
	return o.run(problems)
}

// networkFlags returns the names of the flags that describe a network and its training.
func networkFlags() (names []string) {
	f := newFlagSet("")
	f.modelFlags(new(trainers.Config))
	f.rareModelFlags(new(trainers.Config))
	for _, g := range f.groups {
		names = append(names, g.flags...)
	}
	return names
}

// A comparedTable is one of -data, with its table of -test if there is one.
type comparedTable struct {
	name       string
	data, test *datasets.Dataset
}

func loadTables(sources, tests []string, read datasets.Options, quiet bool) ([]comparedTable, error) {
	var tables []comparedTable
	for i, name := range shortNames(sources) {
		data, err := datasets.Load(sources[i], read)
		if err != nil {
			return nil, err
		}
		t := comparedTable{name: name, data: data}
		warnings := data.Summary().Diagnostics
		if len(tests) > 0 {
			t.test, err = loadTest(tests[i], data, read)
			if err != nil {
				return nil, err
			}
			warnings = slices.Concat(warnings, t.test.Summary().Diagnostics)
		}
		if !quiet {
			warn(warnings...)
		}
		tables = append(tables, t)
	}
	return tables, nil
}

func dataProblems(tables []comparedTable, protocol eval.Protocol) ([]eval.Problem, error) {
	problems := make([]eval.Problem, len(tables))
	for i, t := range tables {
		protocol.Test = t.test
		var err error
		problems[i], err = eval.DataProblem(t.name, t.data, protocol)
		if err != nil {
			return nil, err
		}
	}
	return problems, nil
}

// formerFolder returns the default folder of the campaign on the data as an earlier release read them, if that exists, or else "".
func formerFolder(o campaignOptions, tables []comparedTable, protocol eval.Protocol) string {
	for v := versions.First; v < versions.Latest; v++ {
		former := slices.Clone(tables)
		for i, t := range tables {
			former[i].data = t.data.AsReadIn(v)
		}
		dir := existingFolder(o, former, protocol)
		if dir != "" {
			return dir
		}
	}
	return ""
}

// existingFolder returns the default folder of the campaign on some tables, if that exists, or else "".
func existingFolder(o campaignOptions, tables []comparedTable, protocol eval.Protocol) string {
	problems, err := dataProblems(tables, protocol)
	if err != nil || o.complete(problems) != nil {
		return ""
	}
	if _, err := os.Stat(o.campaign.Dir); err != nil {
		return ""
	}
	return o.campaign.Dir
}

// metric parses a score's name as runs.csv has it, with or without train_ or test_ before it.
func metric(protocol *eval.Protocol) parser {
	return func(s string) error {
		s = strings.ReplaceAll(s, "-", "_")
		s = strings.TrimPrefix(s, "test_")
		s, protocol.OnTraining = strings.CutPrefix(s, "train_")
		protocol.Metric = new(eval.Metric)
		return named(protocol.Metric)(s)
	}
}

// checkSources refuses data that one of the report's tables in dir would replace.
func checkSources(sources []string, dir string) error {
	if dir == "" {
		return nil // the default folder is named after the data, and so is a new one for it
	}
	var inputs []*input
	for _, source := range sources {
		inputs = append(inputs, dataInput(source))
	}
	for _, name := range []string{"runs.csv", "summary.csv", "points.csv", "anytime.csv", "iohanalyzer.csv"} {
		table := output{path: filepath.Join(dir, name)}
		if err := table.checkAgainstInputs(inputs); err != nil {
			return err
		}
	}
	return nil
}

// shortNames drops the folders and extensions of the paths, if that still tells them apart.
func shortNames(paths []string) []string {
	var names []string
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		if name == "" || slices.Contains(names, name) {
			return paths
		}
		names = append(names, name)
	}
	return names
}
