package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// load reads the data, and sets apart the rows to test on.
func (o *fitOptions) load(r *fitReport) error {
	if err := o.loadInit(); err != nil {
		return err
	}
	data, err := o.loadData()
	if err != nil && o.init != "" {
		return fmt.Errorf("%w; the data must have the columns of %s (-init)", err, o.init)
	}
	if err != nil {
		return err
	}
	collectOften(data)
	data = o.asStored(data)
	r.data = data
	r.warnings = append(r.warnings, data.Summary().Diagnostics...)
	if err := o.split(r); err != nil {
		return err
	}
	if o.mayLeak(r) {
		leak := warning.New(warning.Leakage, "if %s was trained on this table, it has seen some of these test rows "+
			"and the test scores are too good, and any intervals too narrow; repeat its -seed and -holdout, or use -test", o.init)
		r.warnings = append(r.warnings, leak)
	}
	return nil
}

// asStored returns the data as an earlier release read them, if that made the model of -init or began the checkpoint.
func (o *fitOptions) asStored(data *datasets.Dataset) *datasets.Dataset {
	if o.config.Init != nil {
		data = data.AsReadIn(versions.OfEdition(o.config.Init.Encoder().Format.Edition))
	}
	file, _ := checkpoint.Open(o.config.Search.Checkpoint.Path) // the fit reports a file that cannot be read
	return checkpoint.AsStored(file, data, func(d *datasets.Dataset) string {
		r := &fitReport{data: d}
		if o.split(r) != nil {
			return ""
		}
		return r.train.Fingerprint()
	})
}

// loadInit reads the model of -init, whose targets are then the default.
func (o *fitOptions) loadInit() error {
	if o.init == "" {
		return nil
	}
	model, err := loadTableModel(o.init, "-init cannot train on")
	if err != nil {
		return err
	}
	o.config.Init = model
	o.checkInit(model)
	enc := model.Encoder()
	o.read.Lags = cmp.Or(o.read.Lags, enc.Lags())
	o.read.Keep = append(o.read.Keep, withLabelsLikeNA(enc)...)
	if len(o.read.Targets) > 0 {
		return nil
	}
	if !enc.Header && !versions.FindsTableEdges.In(versions.OfEdition(enc.Format.Edition)) { // its first row may now pass for names
		o.read.Header = cmp.Or(o.read.Header, datasets.NoHeader)
	}
	o.read.Task = enc.Task
	targets := enc.Targets
	if len(enc.OneHot) > 0 {
		targets = enc.OneHot
	}
	for _, target := range targets {
		o.read.Targets = append(o.read.Targets, target.Name)
	}
	return nil
}

// withLabelsLikeNA returns the names of the columns with a label that counts as missing unless they are kept.
func withLabelsLikeNA(enc *datasets.Encoder) (names []string) {
	isLikeNA := func(label string) bool { return label != "" && celltext.KindOf(label, nil) == celltext.Missing }
	if !versions.ReadsMissingMarks.In(versions.OfEdition(enc.Format.Edition)) {
		return nil
	}
	for _, f := range enc.Inputs {
		if f.Lag == 0 && slices.ContainsFunc(f.Categories, isLikeNA) {
			names = append(names, f.Name)
		}
	}
	if len(enc.OneHot) == 0 && slices.ContainsFunc(enc.Classes, isLikeNA) {
		names = append(names, enc.Targets[0].Name)
	}
	return names
}

// split chooses the rows to train on and to test on.
func (o *fitOptions) split(r *fitReport) error {
	if o.crossValidatesDesign(r.data) {
		o.folds = designFolds
	}
	switch {
	case o.folds > 0:
		r.train = r.data
	case o.test != "":
		test, err := loadTest(o.test, r.data, o.read)
		if err != nil {
			return err
		}
		r.train, r.test = r.data, test
		r.warnings = warning.Without(r.warnings, warning.TimeOrder)
		r.warnings = append(r.warnings, test.Summary().Diagnostics...)
	default:
		holdout := eval.Holdout(o.holdout, r.data, o.config)
		train, test, err := r.data.Split(holdout, o.config.Search.Seed)
		if err != nil {
			return fmt.Errorf("%w (-holdout)", err)
		}
		r.train, r.test = train, test
	}
	return nil
}

// mayLeak reports whether the rows to test on may be among those that the model of -init was trained on.
func (o *fitOptions) mayLeak(r *fitReport) bool {
	if o.config.Init == nil || o.test != "" {
		return false
	}
	if o.folds > 0 {
		return true
	}
	before := o.config.Init.Training()
	sameSplit := before.Seed == o.config.Search.Seed && before.Rows == r.train.Len()
	return r.tested() && !sameSplit
}

// loadTest reads the table of -test. It learns a whole encoder, since matching needs
// the categories of all training rows, and warns of values far outside their ranges.
func loadTest(path string, train *datasets.Dataset, o datasets.Options) (*datasets.Dataset, error) {
	table, err := datasets.Open(path, o)
	if err != nil {
		return nil, err
	}
	enc, err := datasets.NewEncoder(train, datasets.Standard)
	if err != nil {
		return nil, err
	}
	test, err := enc.Match(table)
	if err != nil {
		return nil, err
	}
	if len(test.Targets()) == 0 || test.Labelled().Len() == 0 {
		return nil, fmt.Errorf("%s: a -test file needs values in the target column %q", path, train.Targets()[0])
	}
	return test, nil
}
