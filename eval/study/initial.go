package study

import (
	"fmt"
	"math"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/eval/internal/crossval"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// Smaller differences between the starting model and the new one are negligible.
const (
	leastAUCGap     = 0.005
	leastLogLossGap = 0.002
	leastErrorRatio = 1.02 // of log loss or RMSE
	// outweighsAUC is a ratio of log losses that counts even if the new model ranks better.
	outweighsAUC = 1.1
	// exactFit is an RMSE, as a share of the constant guess's, that is as good as 0.
	exactFit = 1e-6
)

// compareWithInitial fills in f.Initial, and warns if that model was the better.
func (f *Findings) compareWithInitial() error {
	model := f.plan.Config.Init
	if model == nil || !f.tested() {
		return nil
	}
	model, err := model.WithCosts(f.Model.Costs()) // or the two would be priced differently
	if err != nil {
		return err
	}
	initial, err := f.assessRival(func(crossval.Fold) (*trainers.Model, error) { return model, nil })
	if err != nil {
		return fmt.Errorf("scoring the starting model: %w", err)
	}
	initial.Model = model
	if len(model.Encoder().Classes) == 2 && model.Training().Positive != f.Model.Training().Positive {
		for _, metric := range []eval.Metric{eval.F1, eval.Precision, eval.Recall} {
			initial.Test[metric] = math.NaN() // it is about the other class, and would not compare
		}
	}
	f.Initial = &initial
	if lead := f.leadOfInitial(); lead != "" {
		w := warning.New(warning.PoorFit, "the starting model was better on the test rows, %s; Plan.Fitted gets the new one all the same. "+
			"Unless the starting model had seen those rows, go back to a copy of it, or train on the old and the new rows together", lead)
		f.warn(w)
	}
	return nil
}

// leadOfInitial words the score by which the starting model was better, or returns "". Each of several targets is judged alone.
func (f *Findings) leadOfInitial() string {
	enc := f.Model.Encoder()
	if enc.Task == datasets.Classify {
		return leadOnClasses(f.Initial.Test, f.Test)
	}
	if len(f.ByTarget) == 0 {
		return leadOnNumbers(f.Initial.Test, f.Trial)
	}
	for k, target := range f.ByTarget {
		if lead := leadOnNumbers(f.Initial.ByTarget[k].Test, target); lead != "" {
			return fmt.Sprintf("%s for the target %q", lead, enc.Targets[k].Name)
		}
	}
	return ""
}

// leadOnClasses goes by AUC, and then by log loss.
func leadOnClasses(initial, trained eval.Scores) string {
	gap := initial[eval.AUC] - trained[eval.AUC]
	if gap >= leastAUCGap {
		return fmt.Sprintf("with an AUC of %.4f against %.4f", initial[eval.AUC], trained[eval.AUC])
	}
	ratio, caveat := leastErrorRatio, ""
	if gap <= -leastAUCGap {
		ratio, caveat = outweighsAUC, " (though its AUC was lower)"
	}
	before, after := initial[eval.LogLoss], trained[eval.LogLoss]
	if after >= max(ratio*before, before+leastLogLossGap) {
		return fmt.Sprintf("with a log loss of %.4g against %.4g%s", before, after, caveat)
	}
	return ""
}

func leadOnNumbers(initial eval.Scores, trained eval.Trial) string {
	before, after := initial[eval.RMSE], trained.Test[eval.RMSE]
	if after > max(leastErrorRatio*before, exactFit*trained.Baseline[eval.RMSE]) {
		return fmt.Sprintf("with an RMSE of %.4g against %.4g", before, after)
	}
	return ""
}
