package cli

import (
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestOnlyADefaultBudgetThatCutsAFastFallShortIsPointedOut(t *testing.T) {
	ending := func(before, last float64, stop metaheur.Stop) trainers.Training {
		history := []metaheur.Improvement{{Evaluations: 1, Value: 9}, {Evaluations: 850, Value: before}, {Evaluations: 990, Value: last}}
		return trainers.Training{Scope: trainers.Neurons, Ensemble: 5, Evaluations: 1000, Stop: stop, History: history}
	}
	falling := ending(0.5, 0.4, metaheur.BudgetSpent)
	if got := budgetWarning(trainers.Config{}, falling); !strings.HasSuffix(got, "try -ensemble 5 -search neurons -evals 4000") {
		t.Errorf("got %q", got)
	}
	selected := func(last float64) trainers.Training {
		r := falling
		r.Candidates = []trainers.Candidate{{Units: 16, Folds: 5, Loss: 0.5}, {Units: 32, Folds: 1, Loss: 9}, {Units: 16, Folds: 5, Loss: last, Chosen: true}}
		return r
	}
	if budgetWarning(trainers.Config{}, selected(0.4)) == "" || budgetWarning(trainers.Config{}, selected(0.49)) != "" {
		t.Error("model selection is not judged by the out-of-fold loss of its last round")
	}
	for name, got := range map[string]string{
		"a budget of the user's": budgetWarning(trainers.Config{Search: metaheur.Settings{Evaluations: 1000}}, falling),
		"the paper's":            budgetWarning(trainers.Config{Paper: true}, falling),
		"a slow fall":            budgetWarning(trainers.Config{}, ending(0.5, 0.49, metaheur.BudgetSpent)),
		"an exact fit":           budgetWarning(trainers.Config{}, ending(1e-5, 1e-6, metaheur.BudgetSpent)),
		"an early stop":          budgetWarning(trainers.Config{}, ending(0.5, 0.4, metaheur.EarlyStop)),
	} {
		if got != "" {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestTheConstantGuessIsMetOnTheMetricThatWasAskedFor(t *testing.T) {
	classes := fitSummary{
		Task: datasets.Classify,
		scoreboard: scoreboard{
			Test:     eval.Scores{eval.Accuracy: 0.8, eval.BalancedAccuracy: 0.8},
			Baseline: eval.Scores{eval.Accuracy: 0.9, eval.BalancedAccuracy: 0.5},
		},
	}
	loses := func(c trainers.Config) bool {
		return losesTo(classes.Test, classes.Baseline, classes.decidingMetric(c))
	}
	if !loses(trainers.Config{}) || loses(trainers.Config{BalanceClasses: true}) {
		t.Error("class weights do not turn the comparison to balanced accuracy")
	}
	for rmse, warns := range map[float64]bool{1.9: false, 2: true, 2.1: true} {
		scores := scoreboard{Test: eval.Scores{eval.RMSE: rmse}, Baseline: eval.Scores{eval.RMSE: 2}}
		numbers := fitSummary{Task: datasets.Regress, scoreboard: scores}
		if got := numbers.noGainWarning(trainers.Config{}); (got != "") != warns {
			t.Errorf("an RMSE of %v beside 2: got %q", rmse, got)
		}
	}
}

func TestALimitOfTheUsersIsNamedAsACauseOfNoGain(t *testing.T) {
	withBudget := trainers.Config{Search: metaheur.Settings{Evaluations: 5}}
	for _, test := range []struct {
		config trainers.Config
		stop   metaheur.Stop
		want   string
	}{
		{withBudget, metaheur.BudgetSpent, "; -evals may be too small, or the inputs"},
		{withBudget, metaheur.TimeUp, "; -time may be too short, or the inputs"},
		{withBudget, metaheur.EarlyStop, "; the inputs"},
		{trainers.Config{}, metaheur.BudgetSpent, "; the inputs"},
	} {
		scores := scoreboard{Test: eval.Scores{eval.RMSE: 3}, Baseline: eval.Scores{eval.RMSE: 2}}
		summary := fitSummary{Task: datasets.Regress, Stop: test.stop, scoreboard: scores}
		if got := summary.noGainWarning(test.config); !strings.Contains(got, test.want) {
			t.Errorf("stop %v, a budget of %d: got %q, want %q in it", test.stop, test.config.Search.Evaluations, got, test.want)
		}
	}
}
