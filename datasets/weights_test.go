package datasets

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

const weightedText = "x,y,w\n1.5,2.5,1\n2.5,0.5,3\n4.5,7.5,0.5\n3.5,1.5,2\n"

func weightsOf(d *Dataset) (weights []float64) {
	for i := range d.Len() {
		weights = append(weights, d.Weight(i))
	}
	return weights
}

func TestWeightsAreNoInputAndStayWithTheirRows(t *testing.T) {
	for _, ref := range []string{"w", "W", "3"} {
		d := must(parse(weightedText, Options{Weight: ref}))
		wantText(t, describe(d), "4 [x] [y] regress []")
		e := must(NewEncoder(d, Standard))
		part := must(e.Align(must(d.Subset([]int{3, 1}))))
		wantText(t, fmt.Sprintf("%s %d %v", e.Weight, e.WeightColumn, weightsOf(part)), "w 3 [2 3]")
	}
}

func TestBadWeightsAreRefused(t *testing.T) {
	for cell, reason := range map[string]string{"-2": "negative", "": "missing", "NA": "missing", "inf": "finite", "1e999": "finite", "many": "many"} {
		text := strings.Replace(weightedText, ",3\n", ","+cell+"\n", 1)
		_, err := parse(text, Options{Weight: "w"})
		wantError(t, err, "f.csv", "line 3", `column "w"`, reason, "Options.Weight")
		e := must(NewEncoder(must(parse(weightedText, Options{Weight: "w"})), Standard))
		_, err = matchText(e, text)
		wantError(t, err, "new.csv", "line 3", `column "w"`, reason)
	}
	for text, o := range map[string]Options{
		"is 0":       {Weight: "z"},
		"a target":   {Weight: "y", Targets: []string{"2"}},
		"the group":  {Weight: "x", Group: "x"},
		"weigth":     {Weight: "weigth"},
		"no inputs":  {Weight: "x", Drop: []string{"z"}},
		"no column ": {Weight: "9"},
	} {
		_, err := parse("x,y,z\n1,2.5,0\n2,3.5,0\n", o)
		wantError(t, err, "f.csv", text)
		if optionErr, ok := errors.AsType[*OptionError](err); !ok || optionErr.Option != "Options.Weight" {
			t.Errorf("%v does not blame Options.Weight", err)
		}
	}
	for _, bad := range []float64{math.Inf(1), math.NaN(), -1} {
		columns := []Column{{Name: "x", Values: []float64{1, 2}}, {Name: "y", Values: []float64{1, 2}}, {Name: "w", Values: []float64{1, bad}}}
		_, err := New(&Table{Columns: columns}, Options{Weight: "w"})
		wantError(t, err, "row 2", `column "w"`, "Options.Weight")
	}
}

func TestARowOfWeightZeroDoesNotCount(t *testing.T) {
	d := must(parse("x,y,w\n1.5,a,1\n2.5,c,0\n3.5,b,2\n4.5,,\n", Options{Weight: "w"}))
	wantText(t, describe(d), "2 [x] [y] classify [a b]")
	wantWarning(t, d, "is 0 in 1 row")

	matched := must(matchText(must(NewEncoder(d, Standard)), "x,y,w\n1.5,a,0\n2.5,b,4\n"))
	wantText(t, fmt.Sprint(weightsOf(matched), weightsOf(matched.Labelled())), "[0 4] [4]")
}

func TestInASeriesARowOfWeightZeroIsStillAnEarlierValue(t *testing.T) {
	const text = "y,w\n1.5,1\n2.5,2\n4.5,0\n3.5,3\n6.5,0\n"
	d := must(parse(text, Options{Weight: "w", Lags: 1}))
	wantText(t, fmt.Sprint(rawRows(d), targetValues(d), weightsOf(d)), "[[1.5] [4.5]] [2.5 3.5] [2 3]")
	wantText(t, fmt.Sprint(must(NewEncoder(d, Standard)).Series.Next), "[6.5]")

	_, err := parse("y,w\n1.5,1\n2.5,0\n4.5,0\n", Options{Weight: "w", Lags: 1})
	wantError(t, err, "every weight")
}

func TestTheFingerprintCoversTheWeights(t *testing.T) {
	prints := []string{
		must(parse(weightedText, Options{Weight: "w"})).Fingerprint(),
		must(parse(strings.Replace(weightedText, ",3\n", ",4\n", 1), Options{Weight: "w"})).Fingerprint(),
		must(parse(weightedText, Options{Drop: []string{"w"}})).Fingerprint(),
	}
	if prints[0] == prints[1] || prints[0] == prints[2] {
		t.Errorf("the fingerprints are %v", prints)
	}
}

func TestNewDataNeedsNoWeights(t *testing.T) {
	e := must(NewEncoder(must(parse(weightedText, Options{Weight: "w"})), Standard))
	unweighted := must(matchText(e, "y,x\n1,2\n"))
	wantWarning(t, unweighted, `the weights in column "w"`)
	unlabelled := must(matchText(e, "x,w\n2,oops\n"))
	wantWarning(t, unlabelled, "")
	if unweighted.Weighted() || unlabelled.Weighted() {
		t.Error("rows without weights or without targets are weighted")
	}
	scanner, err := e.Scan(strings.NewReader("x,y,w\n2,1,oops\n"), "new.csv", Options{})
	if err != nil || scanner.Next(make([]float64, 1)) != nil || len(scanner.Warnings()) > 0 {
		t.Errorf("a bad weight disturbed a scan: %v", err)
	}
}

// scanAll returns the raw inputs of a stream.
func scanAll(t *testing.T, e *Encoder, text string) (rows [][]float64) {
	s, err := e.Scan(strings.NewReader(text), "new.csv", Options{})
	for err == nil {
		raw := make([]float64, len(e.Inputs))
		if err = s.Next(raw); err == nil {
			rows = append(rows, raw)
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Error(err)
	}
	return rows
}

// Each letter of an order is a column: the inputs a and b, the target y or c, and the weights w.
func TestWithoutAHeaderTheWeightsAndTheTargetMayBeAbsent(t *testing.T) {
	spell := func(order string) (text string) {
		for i := range 20 {
			x := math.Sin(float64(i))
			cellOf := map[rune]any{'a': x, 'b': 50 + x*x, 'y': 1000 + 10*x, 'c': []string{"no", "yes"}[i%2], 'w': 100 + i%3}
			var cells []string
			for _, column := range order {
				cells = append(cells, fmt.Sprint(cellOf[column]))
			}
			text += strings.Join(cells, ",") + "\n"
		}
		return text
	}
	for _, order := range []string{"abyw", "abwy", "waby", "awbc", "cabw", "abcw", "wacb"} {
		number := func(letters string) string { return fmt.Sprint(1 + strings.IndexAny(order, letters)) }
		d := must(parse(spell(order), Options{Weight: number("w"), Targets: []string{number("yc")}}))
		e := must(NewEncoder(d, Standard))
		for _, cut := range []string{"", "w", "yc", "wyc"} {
			kept := string(slices.DeleteFunc([]rune(order), func(r rune) bool { return strings.ContainsRune(cut, r) }))
			matched := must(matchText(e, spell(kept)))
			got := fmt.Sprint(kept, rawRows(matched), scanAll(t, e, spell(kept)), len(matched.Targets()) > 0, matched.Weighted())
			wantText(t, got, fmt.Sprint(kept, rawRows(d), rawRows(d), !strings.Contains(cut, "y"), cut == ""))
			if len(kept) == 3 {
				wantWarning(t, matched, "were taken as those of the training table")
			}
		}
	}
}

func TestWeightsGiveTheEncodingOfRepeatedRows(t *testing.T) {
	for seed := range uint64(30) {
		rnd := rand.New(rand.NewPCG(seed, 0))
		weighted, repeated := "a,b,y,w\n", "a,b,y\n"
		for i := range 40 {
			row := fmt.Sprint(math.Exp(2*rnd.NormFloat64()), ",", []any{"", rnd.Float64()}[min(i%5, 1)], ",", rnd.NormFloat64())
			copies := rnd.IntN(4)
			weighted += fmt.Sprintln(row + "," + fmt.Sprint(0.1*float64(copies)))
			repeated += strings.Repeat(row+"\n", copies)
		}
		for _, scaling := range []Scaling{Standard, MinMax, Robust} {
			got := must(NewEncoder(must(parse(weighted, Options{Weight: "w"})), scaling))
			want := must(NewEncoder(must(parse(repeated, Options{})), scaling))
			for j, f := range slices.Concat(got.Inputs, got.Targets) {
				g := slices.Concat(want.Inputs, want.Targets)[j]
				isAlike := floats.EqualApprox([]float64{f.Fill, f.Spread, f.Offset, f.Scale}, []float64{g.Fill, g.Spread, g.Offset, g.Scale}, 1e-9)
				if !isAlike && f.Limit == g.Limit { // outliers are counted by rows
					t.Errorf("seed %d: got %+v, and %+v from repeated rows", seed, f, g)
				}
			}
		}
	}
}

func TestValidateChecksTheWeights(t *testing.T) {
	for _, damage := range []func(*Encoder){
		func(e *Encoder) { e.WeightColumn = 4 },
		func(e *Encoder) { e.WeightColumn = -1 },
		func(e *Encoder) { e.WeightColumn = 1 },
		func(e *Encoder) { e.Weight = "y" },
	} {
		e := must(NewEncoder(must(parse(weightedText, Options{Weight: "w"})), Standard))
		damage(e)
		wantError(t, e.Validate(), "weights")
	}
}
