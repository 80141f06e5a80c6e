package study

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// The size of the search for inputs.
const selectionPack, selectionEvaluations = 10, 150

// A Selection is a choice of inputs. Each subset is judged by small networks of the configured kind, on folds of the training rows.
//
// Dropping the least important inputs, time after time, gives a subset to start from. Binary GWO
// searches on from there, unless Config.Algorithm names another algorithm that can do without
// residuals. Last, single inputs are added and dropped where that pays. The lags of a series always stay.
type Selection struct {
	// Inputs are the chosen ones, in the order of the table.
	Inputs []string `json:"-"`
	// Algorithm is the name of the one that searched, and Judged the number of different subsets that were tried.
	Algorithm string `json:"algo"`
	Judged    int    `json:"judged"`
	// Best holds the best subset of each size that was tried, from the smallest up. That of the chosen size is the chosen one.
	Best []Subset `json:"best"`

	rows  int     // that the subsets were judged on
	price float64 // of an input: see [judge.price]
}

// A Subset is some of the inputs, with the error of the quick model on the inner folds.
type Subset struct {
	Inputs []string `json:"inputs"`
	// Error is a share of that of the mean, so 1 − R² as [Importance] has it.
	Error float64 `json:"error"`
}

func selectInputs(ctx context.Context, d *datasets.Dataset, c trainers.Config) (*Selection, error) {
	j, err := newJudge(ctx, d, c)
	if err != nil {
		return nil, err
	}
	start, lasting, err := j.eliminate()
	if err != nil {
		return nil, err
	}
	algorithm := c.Algorithm
	if algorithm == nil {
		algorithm = binaryGWO{}
	}
	found, err := j.search(start, algorithm, c.Search)
	if _, unsuitable := errors.AsType[*metaheur.OptionError](err); unsuitable { // as DFGN is, which needs residuals
		algorithm = binaryGWO{}
		found, err = j.search(start, algorithm, c.Search)
	}
	if err != nil {
		return nil, err
	}
	best, err := j.prune(j.extend(found, lasting))
	if err != nil {
		return nil, err
	}
	return j.selection(best, metaheur.Name(algorithm)), nil
}

// eliminate goes from all the inputs down to the fewest, without the least important each time.
// It returns the best subset on the way, and the inputs by how long they lasted.
func (j *judge) eliminate() (best *verdict, lasting []string, err error) {
	const keptShare = 0.8
	lasting = slices.Clone(j.candidates)
	current := j.judge(j.marks(lasting))
	best = current
	for current.err == nil && current.size > j.fewest() {
		ranked, err := j.rank(current)
		if err != nil {
			return nil, nil, err
		}
		for i, v := range ranked {
			lasting[i] = v.Input
		}
		current = j.judge(j.marks(lasting[:int(keptShare*float64(len(ranked)))]))
		best = better(best, current)
	}
	return best, lasting, current.err
}

// search runs the algorithm on a coordinate for each input, which is kept if that is above a half.
func (j *judge) search(start *verdict, a metaheur.Algorithm, s metaheur.Settings) (*verdict, error) {
	n := len(j.candidates)
	if n == 0 {
		return start, nil
	}
	judgePoint := func(x []float64) *verdict {
		kept := make([]bool, n)
		for i, v := range x {
			kept[i] = v > 0.5
		}
		return j.judge(kept)
	}
	problem := metaheur.Problem{
		Lower: make([]float64, n),
		Upper: slices.Repeat([]float64{1}, n),
		Func:  func(x []float64) float64 { return judgePoint(x).cost },
		// Fair coins would give a wide table hundreds of inputs, which are slow to fit and seldom of use.
		Init: func(x []float64, rnd *metaheur.Rand) {
			for i := range x {
				x[i] = coin(min(0.5, float64(start.size+2)/float64(n)), rnd)
			}
		},
	}
	first := make([]float64, n)
	for i, kept := range start.kept {
		if kept {
			first[i] = 1
		}
	}
	settings := metaheur.Settings{
		Evaluations: selectionEvaluations, Population: selectionPack, Start: first,
		Seed: s.Seed, Workers: s.Workers,
	}
	if s.Observer != nil {
		settings.Observer = func(now metaheur.Progress) {
			now.Warnings = nil // they are about the settings above, which are not the caller's
			s.Observer(now)
		}
	}
	res, err := metaheur.Minimize(j.ctx, problem, a, settings)
	if err != nil {
		return nil, err
	}
	return better(start, judgePoint(res.X)), j.ctx.Err()
}

// mostFlips is the most inputs that are tried alone, to add and to drop.
const mostFlips = 20

// flip judges v with one input added or dropped.
func (j *judge) flip(v *verdict, input string) *verdict {
	kept := slices.Clone(v.kept)
	i := slices.Index(j.candidates, input)
	kept[i] = !kept[i]
	return j.judge(kept)
}

// extend tries the subset with each of the likeliest inputs that it lacks.
func (j *judge) extend(best *verdict, lasting []string) *verdict {
	lacking := slices.DeleteFunc(lasting, func(name string) bool { return slices.Contains(best.Inputs, name) })
	for _, name := range lacking[:min(len(lacking), mostFlips)] {
		best = better(best, j.flip(best, name))
	}
	return best
}

// prune tries the subset without each of its least important inputs. One that the models hardly use goes
// even if the fit without it is worse: among many tries, some subset with such an input has had a lucky fit.
func (j *judge) prune(best *verdict) (*verdict, error) {
	tried := map[string]bool{}
	var ranked []Importance // of best, or nil once that has changed
	for range min(best.size, mostFlips) {
		if ranked == nil {
			var err error
			ranked, err = j.rank(best)
			if err != nil {
				return nil, err
			}
		}
		ranked = slices.DeleteFunc(ranked, func(v Importance) bool { return tried[v.Input] })
		least := ranked[len(ranked)-1]
		tried[least.Input] = true
		without := j.flip(best, least.Input)
		// Shuffling an input costs about twice what it costs to do without it.
		idle := least.Mean/2 < j.price()*(best.Error+negligibleError)
		if without.cost < best.cost || idle && without.err == nil {
			best, ranked = without, nil
		}
	}
	return best, j.ctx.Err()
}

func better(a, b *verdict) *verdict {
	if b.cost < a.cost {
		return b
	}
	return a
}

// selection sums up all that was judged.
func (j *judge) selection(chosen *verdict, algorithm string) *Selection {
	s := &Selection{Inputs: chosen.Inputs, Algorithm: algorithm, rows: j.rows, price: j.price()}
	bySize := map[int]*verdict{}
	for _, key := range slices.Sorted(maps.Keys(j.verdicts)) {
		v := j.verdicts[key]()
		if v.err == nil {
			s.Judged++
			bySize[v.size] = better(cmp.Or(bySize[v.size], v), v)
		}
	}
	bySize[chosen.size] = chosen
	for _, size := range slices.Sorted(maps.Keys(bySize)) {
		s.Best = append(s.Best, bySize[size].Subset)
	}
	return s
}
