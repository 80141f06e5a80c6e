package datasets

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// everySplit returns a hold-out, some folds, and the same within each training part.
func everySplit(d *Dataset, seed uint64, depth int) []Fold {
	folds, _ := d.Folds(3, seed)
	if train, test, err := d.Split(0.3, seed); err == nil {
		folds = append(folds, Fold{Train: train, Test: test})
	}
	for _, f := range slices.Clone(folds) {
		if depth > 0 {
			shuffled := must(f.Train.Subset(rand.New(rand.NewPCG(seed, 0)).Perm(f.Train.Len())))
			folds = append(folds, everySplit(shuffled, seed, depth-1)...)
		}
	}
	return folds
}

func TestSplitsKeepToTimeAndToGroups(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := append([]int{1, 2, 3, 4}, rapid.SliceOfN(rapid.IntRange(1, 28), 0, 80).Draw(t, "keys")...)
		seed := rapid.Uint64().Draw(t, "seed")
		text := lines("when,a,y", len(keys), func(i int) string { return fmt.Sprintf("2020-01-%02d,%d.5,%d.5", keys[i], i%5, i%3) })
		keysOf := func(d *Dataset) (found []int) {
			for i := range d.Len() {
				found = append(found, keys[d.TableRow(i)])
			}
			return found
		}
		for _, o := range []Options{{Split: SplitByTime}, {Group: "when"}, {Split: SplitByTime, Group: "when"}} {
			folds := everySplit(must(parse(text, o)), seed, 1)
			if len(folds) < 4 || folds[3].Train.Len()+folds[3].Test.Len() != len(keys) {
				t.Fatalf("%+v: %d splits, or rows are lost", o, len(folds))
			}
			for _, f := range folds {
				train, test := keysOf(f.Train), keysOf(f.Test)
				shared := slices.ContainsFunc(test, func(key int) bool { return slices.Contains(train, key) })
				if shared || o.Split == SplitByTime && slices.Max(train) > slices.Min(test) {
					t.Fatalf("%+v: trains on %v and tests on %v", o, train, test)
				}
			}
		}
	})
}

func TestTimeSplitsWithoutDatesFollowTheFile(t *testing.T) {
	d := must(parse(lines("a,y", 8, func(i int) string { return fmt.Sprint(i%3, ",", i, ".5") }), Options{Split: SplitByTime}))
	var got []string
	for _, f := range everySplit(d, 1, 0) {
		got = append(got, fmt.Sprint(f.Train.rows, f.Test.rows))
	}
	// The folds are those of scikit-learn's TimeSeriesSplit(3).
	wantText(t, fmt.Sprint(got), "[[0 1] [2 3] [0 1 2 3] [4 5] [0 1 2 3 4 5] [6 7] [0 1 2 3 4 5] [6 7]]")
}

func TestRowsInDateOrderSuggestATimeSplit(t *testing.T) {
	text := withColumn(numbered("2%d-01-01", 40)...)
	wantWarning(t, must(parse(text, Options{})), "use Options.Split = SplitByTime")
	wantWarning(t, must(parse(text, Options{Split: SplitAtRandom})), "")
	wantWarning(t, must(parse(text, Options{Split: SplitByTime})), "")
}

func TestLagsAreEarlierValues(t *testing.T) {
	const newestFirst = "when,y\n2020-05,50\n2020-04,40\n2020-03,30\n2020-02,20\n2020-01,10\n"
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"y\n1\n2\n3\n4\n", Options{Lags: 2}, "[y[t-1] y[t-2]] [[2 1] [3 2]] [3 4] [4 3]"},
		{"y\n?\n1\n2\n?\n4\n5\n?\n", Options{Lags: 2}, "[y[t-1] y[t-2]] [[2 2] [4 2]] [4 5] [5 4]"},
		{newestFirst, Options{Lags: 2, Drop: []string{"when"}}, "[y[t-1] y[t-2]] [[20 10] [30 20] [40 30]] [30 40 50] [50 40]"},
		{newestFirst, Options{Lags: 3}, "[when y[t-1] y[t-2] y[t-3]] [[18353 30 20 10] [18383 40 30 20]] [40 50] [18414 50 40 30]"},
		{"at,y\n23:00,1\n00:00,2\n01:00,3\n", Options{Lags: 1, Keep: []string{"at"}}, "[at y[t-1]] [[0 1] [0.041666666666666664 2]] [2 3] [0.041666666666666664 3]"},
		{"u,v\n1,5\n2,6\n3,8\n", Options{Lags: 1, Targets: []string{"u", "v"}}, "[u[t-1] v[t-1]] [[1 5] [2 6]] [2 3] [3 8]"},
		{"t,y\n2,dry\n4,wet\n6,dry\n8,dry\n", Options{Lags: 1}, "[t y[t-1]] [[4 0] [6 1] [8 0]] [1 0 0] [10 0]"},
	} {
		d := must(parse(c.text, c.o))
		e := must(NewEncoder(must(d.Subset([]int{0})), Standard))
		wantText(t, fmt.Sprint(d.Inputs(), rawRows(d), targetValues(d), e.Series.Next), c.want)
	}
}

func TestNewRowsOfASeries(t *testing.T) {
	dated := must(NewEncoder(must(parse("when,y\n2020-01,1\n2020-02,2\n2020-03,3\n2020-04,4\n", Options{Lags: 2})), Standard))
	bare := must(NewEncoder(must(parse("y\n1\n2\n3\n4\n", Options{Lags: 2})), Standard))
	for _, c := range []struct {
		e          *Encoder
		text, want string
		scored     int
	}{
		{dated, "when,y\n2020-05,5\n2020-06,?\n2020-07,7\n", "[[18383 4 3] [18414 5 4] [18444 NaN 5]]", 2},
		{dated, "when\n2020-05\n", "[[18383 4 3]]", 0},
		{dated, "when,y\n2020-01,5\n2020-02,6\n2020-03,7\n", "[[18262 NaN NaN] [18293 5 NaN] [18322 6 5]]", 1},
		{bare, "5\n6\n7\n", "[[NaN NaN] [5 NaN] [6 5]]", 1},
		{bare, "y\n?\n", "[[4 3]]", 0},
	} {
		rows, _, err := scanText(c.e, c.text)
		d := must(matchText(c.e, c.text))
		wantText(t, fmt.Sprint(rows, err, rawRows(d), d.Labelled().Len()), fmt.Sprint(c.want, " <nil> ", c.want, " ", c.scored))
	}
	const backwards = "when,y\n2020-06,5\n2020-05,6\n"
	_, _, err := scanText(dated, backwards)
	wantError(t, err, "line 3", "oldest row first")
	turned := must(matchText(dated, backwards))
	wantText(t, fmt.Sprint(turned.TableRow(0), turned.Target(0, 0), turned.Target(1, 0)), "1 6 5")
	wantWarning(t, turned, "put in the order")
	_, err = matchText(dated, backwards+"2020-07,7\n")
	wantError(t, err, "row 2", "oldest row first")
}
