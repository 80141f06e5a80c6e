package datasets

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// splitStream keeps the shuffle apart from other generators that are given the same seed.
const splitStream = 0x73706c6974

// A Fold is one round of cross-validation.
type Fold struct{ Train, Test *Dataset }

// Split draws the share holdout of the rows, at least one, for testing. Classes keep their
// proportions, and each keeps a training row. Both parts keep the order of d.
// A holdout of 0 gives an empty test set.
//
// If the [Sampling] is by time, the last rows are tested on. With a group, the share is one of the groups.
func (d *Dataset) Split(holdout float64, seed uint64) (train, test *Dataset, err error) {
	if d == nil {
		return nil, nil, errNilDataset
	}
	if holdout < 0 || holdout >= 1 || math.IsNaN(holdout) {
		return nil, nil, fmt.Errorf("the holdout must be at least 0 and less than 1, not %v", holdout)
	}
	if holdout == 0 {
		return d, d.view(nil), nil
	}
	if d.units != nil {
		f, err := d.splitUnits(holdout, seed)
		return f.Train, f.Test, err
	}
	held := d.drawHoldout(holdout, seed)
	if !slices.Contains(held, true) {
		if d.targetIsIdentifier() {
			return nil, nil, inFile(d.name, fmt.Errorf("%w, or use a holdout of 0", d.identifierTarget()))
		}
		return nil, nil, inFile(d.name, fmt.Errorf("too few rows to hold any out of %d; use a holdout of 0", d.Len()))
	}
	f := d.fold(func(i int) bool { return held[i] })
	return f.Train, f.Test, nil
}

// drawHoldout reports for each row whether it is held out. None is, if the rows are too few.
func (d *Dataset) drawHoldout(holdout float64, seed uint64) []bool {
	strata := d.strata(seed)
	wanted := int(math.Round(holdout * float64(d.Len())))
	spare := d.Len() - len(strata) // once each class has a training row
	total := min(max(wanted, 1), spare)
	held := make([]bool, d.Len())
	for s, n := range apportion(strata, total, d.Len()) {
		for _, i := range strata[s][:n] {
			held[i] = true
		}
	}
	return held
}

// Folds divides the rows into k test sets whose sizes differ by at most one, as do their
// counts of each class. The rest of the rows are the training set of each.
//
// If the [Sampling] is by time, the rows are cut into k+1 periods, and fold f trains on those up to f and tests on the next.
// With a group, each group stays in one test set.
func (d *Dataset) Folds(k int, seed uint64) ([]Fold, error) {
	if d == nil {
		return nil, errNilDataset
	}
	if k < 2 {
		return nil, fmt.Errorf("cross-validation needs at least 2 folds, not %d", k)
	}
	if k > d.Len() {
		return nil, inFile(d.name, fmt.Errorf("cannot make %d folds from %s", k, plural.Count(d.Len(), "row")))
	}
	if d.units != nil {
		return d.foldUnits(k, seed)
	}
	foldOf := d.drawFolds(k, seed)
	folds := make([]Fold, k)
	for f := range folds {
		folds[f] = d.fold(func(i int) bool { return foldOf[i] == f })
	}
	return folds, nil
}

// drawFolds returns the fold of each row.
func (d *Dataset) drawFolds(k int, seed uint64) []int {
	foldOf := make([]int, d.Len())
	for turn, i := range slices.Concat(d.strata(seed)...) {
		foldOf[i] = turn % k
	}
	return foldOf
}

// fold returns the rows that are held as the test set, and the others as the training set.
func (d *Dataset) fold(held func(i int) bool) Fold {
	heldRows := 0
	for i := range d.rows {
		if held(i) {
			heldRows++
		}
	}
	train, test := *d, *d
	train.rows = make([]int, 0, d.Len()-heldRows)
	test.rows = make([]int, 0, heldRows)
	for i, r := range d.rows {
		if held(i) {
			test.rows = append(test.rows, r)
		} else {
			train.rows = append(train.rows, r)
		}
	}
	return Fold{Train: &train, Test: &test}
}

// strata groups the rows by class, and shuffles the groups and the rows in each.
// Rows without a class, as in regression, form one group.
func (d *Dataset) strata(seed uint64) [][]int {
	strata := [][]int{sequence(d.Len())}
	if d.task == Classify {
		strata = d.rowsByClass()
	}
	strata = slices.DeleteFunc(strata, func(rows []int) bool { return len(rows) == 0 })
	rng := rand.New(rand.NewPCG(seed, splitStream))
	numeric.Shuffle(rng, strata)
	for _, rows := range strata {
		numeric.Shuffle(rng, rows)
	}
	return strata
}

// rowsByClass lists the rows of each class, and then those without one.
func (d *Dataset) rowsByClass() [][]int {
	rows := make([][]int, len(d.classes)+1)
	for i := range d.rows {
		k := len(d.classes)
		class := d.Target(i, 0)
		if !math.IsNaN(class) {
			k = int(class)
		}
		rows[k] = append(rows[k], i)
	}
	return rows
}

// apportion shares total among strata of n rows in all, by largest remainder,
// and leaves a row in each. The total is at most n - len(strata).
func apportion(strata [][]int, total, n int) []int {
	counts := make([]int, len(strata))
	remainders := make([]int64, len(strata))
	left := total
	for s, rows := range strata {
		share := int64(total) * int64(len(rows))
		counts[s] = int(share / int64(n))
		remainders[s] = share % int64(n)
		left -= counts[s]
	}
	order := sequence(len(strata))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for turn := 0; left > 0; turn++ {
		s := order[turn%len(order)]
		if counts[s] < len(strata[s])-1 {
			counts[s]++
			left--
		}
	}
	return counts
}
