package trainers

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// fitSums returns a model of rows whose inputs all rise together, and those rows.
func fitSums(t *testing.T, inputs int) (*Model, [][]float64) {
	rnd := rand.New(rand.NewPCG(1, 1))
	rows, y := make([][]float64, 500), make([]float64, 500)
	for i := range rows {
		level := rnd.NormFloat64()
		for range inputs {
			rows[i] = append(rows[i], level+0.3*rnd.NormFloat64())
		}
		y[i] = floats.Sum(rows[i])
	}
	d, err := datasets.FromRows(rows, y, datasets.Regress)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Fit(t.Context(), d, Config{Hidden: []int{2}, Search: metaheur.Settings{Evaluations: 100}})
	if err != nil {
		t.Fatal(err)
	}
	return m, rows
}

func TestAnIgnoredInputGetsExactlyZero(t *testing.T) {
	for _, inputs := range []int{4, 14} {
		m, rows := fitSums(t, inputs)
		m.params[1], m.params[inputs+2] = 0, 0 // the weights of both units on input 1
		e, err := m.Explain(mat.NewDense(20, inputs, slices.Concat(rows[:20]...)))
		if err != nil {
			t.Fatal(err)
		}
		if ignored := mat.Col(nil, 1, e.Effects[0]); floats.Norm(ignored, 1) != 0 || e.Effects[0].At(0, 0) == 0 {
			t.Errorf("of %d inputs, the ignored one has the effects %v", inputs, ignored)
		}
	}
}

func TestTheBackgroundKeepsDependenceAndCopiesNoRow(t *testing.T) {
	for inputs, want := range map[int]int{6: 32, 600: 8} {
		m, rows := fitSums(t, inputs)
		if len(m.profile.Background) != want {
			t.Errorf("%d inputs have %d rows, want %d", inputs, len(m.profile.Background), want)
		}
		gaps := 0.0
		for _, stored := range m.profile.Background {
			gaps += math.Abs(stored[0]-stored[1]) / float64(want)
			if slices.ContainsFunc(rows, func(row []float64) bool { return slices.Equal(row, stored) }) {
				t.Errorf("%v is a training row", stored)
			}
		}
		if gaps > 0.6 { // it is 0.34 in the table, and 1.18 for independent columns
			t.Errorf("two inputs are %v apart", gaps)
		}
	}
}

func TestADamagedBackgroundIsRefused(t *testing.T) {
	enc := &datasets.Encoder{Inputs: []datasets.Feature{{Name: "n"}, {Name: "c", Categories: []string{"a", "b"}}}}
	for text, valid := range map[string]bool{
		"null": true, "[[0.5,1],[null,null]]": true,
		"[]": false, "[null]": false, "[[1]]": false, "[[1,2]]": false, "[[1,-1]]": false, "[[1,0.5]]": false, `[["a",1]]`: false,
	} {
		var b background
		err := json.Unmarshal([]byte(text), &b)
		if err == nil {
			err = b.validate(enc)
		}
		if (err == nil) != valid {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestLogOddsOfANearlyCertainClassAreFinite(t *testing.T) {
	logits := []float64{0, 2000, 0}
	toLogOdds(logits, make([]float64, 3))
	if want := []float64{-2000, 2000 - math.Ln2, -2000}; !floats.EqualApprox(logits, want, 1e-14) {
		t.Errorf("got %v, want %v", logits, want)
	}
}
