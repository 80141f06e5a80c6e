package selection

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// foldsOf returns a fold for each member of p's ensemble, or else those that its rules are cross-fitted on.
func foldsOf(p plan.Plan) ([]datasets.Fold, error) {
	const enoughRows = 100
	table := p.Data.Table
	count := max(p.Members, p.Boosting.Folds)
	if count == 1 {
		return nil, nil
	}
	folds, err := table.Folds(count, plan.Stream(p.Search.Seed, plan.FoldStream).Uint64())
	if err != nil || !table.Sampling().ByTime {
		return folds, err
	}
	if p.Select && folds[0].Train.Len() < enoughRows && versions.LateFolds.In(p.Defaults) {
		folds = lateFolds(table, folds)
	}
	slices.Reverse(folds) // screening is on the first folds, and the latest have the most rows to train on
	return folds, nil
}

// lateFolds returns as many folds in time, but of the later half of the rows, or as near to that as the dates allow.
// What is trained on the first few rows errs so much that it would decide the choice, for the model that learns least.
func lateFolds(table *datasets.Dataset, usual []datasets.Fold) []datasets.Fold {
	for k := 2*len(usual) - 1; k > len(usual); k-- {
		folds, err := table.Folds(k, 0)
		if err == nil {
			return folds[k-len(usual):]
		}
	}
	return usual
}
