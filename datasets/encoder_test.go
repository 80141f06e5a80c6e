package datasets

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

func encodedRows(e *Encoder, d *Dataset) [][]float64 {
	rows := rawRows(must(e.Align(d)))
	for i, raw := range rows {
		rows[i] = slices.Repeat([]float64{-7}, e.Width())
		e.Encode(rows[i], raw)
	}
	return rows
}

func TestEncoderLearnsFromTrainingRowsOnly(t *testing.T) {
	d := must(parse("a,same,hue,late,y\n0,5,red,,10\n4,5,green,,30\n?,5,,,20\n8,6,blue,u,99\n", Options{}))
	train := must(d.Subset([]int{0, 1, 2}))
	e := must(NewEncoder(train, MinMax))
	wantText(t, fmt.Sprint(encodedRows(e, d)), "[[-1 0 0 1 0] [1 0 1 0 0] [0 0 0 0 0] [3 1 0 0 0]]")
	wantText(t, fmt.Sprint(e.Targets), "[{y 4 [] 20 10 20 0 0 0 [] 0 0 false auto false 0 [] 0 0 false}]")

	e = must(NewEncoder(train, Standard))
	if f := e.Inputs[0]; f.Offset != 2 || math.Abs(f.Scale-math.Sqrt(8.0/3)) > 1e-15 {
		t.Errorf("standard scaling = %+v", f)
	}
	raw, dst := make([]float64, 4), make([]float64, e.Width())
	if n := testing.AllocsPerRun(10, func() { d.Row(raw, 1); e.Encode(dst, raw) }); n != 0 {
		t.Errorf("a row takes %v allocations", n)
	}
}

func TestScalingStaysFinite(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{1e300, math.MaxFloat64, -math.MaxFloat64, 5e-324, 0, math.NaN()}))
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.SliceOfN(value, 1, 1), 1, 20).Draw(t, "x")
		d := must(FromRows(x, make([]float64, len(x)), Regress))
		e := must(NewEncoder(d, rapid.SampledFrom([]Scaling{Standard, MinMax}).Draw(t, "scaling")))
		for _, row := range encodedRows(e, d) {
			if !(math.Abs(row[0]) < 10) {
				t.Fatalf("%+v gives %v", e.Inputs[0], row[0])
			}
		}
	})
}

func TestMedianAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Map(rapid.IntRange(-9, 9), func(i int) float64 { return float64(i) }), 1, 50).Draw(t, "x")
		sorted := slices.Sorted(slices.Values(x))
		if got, want := numeric.Median(x), (sorted[len(x)/2]+sorted[(len(x)-1)/2])/2; got != want {
			t.Fatalf("median = %v, want %v", got, want)
		}
	})
}

func TestEncoderSurvivesJSON(t *testing.T) {
	e := shopEncoder()
	text, err := json.Marshal(e)
	var back Encoder
	if err != nil || json.Unmarshal(text, &back) != nil || !reflect.DeepEqual(e, &back) {
		t.Errorf("%s (%v) decodes to %+v", text, err, back)
	}
}

func TestValidate(t *testing.T) {
	for want, edit := range map[string]func(*Encoder){
		"task":            func(e *Encoder) { e.Task = Auto },
		"one input":       func(e *Encoder) { e.Inputs = nil },
		"two classes":     func(e *Encoder) { e.Classes = nil },
		"no classes":      func(e *Encoder) { e.Task = Regress },
		"class is listed": func(e *Encoder) { e.Classes[0] = e.Classes[1] },
		"outside":         func(e *Encoder) { e.Columns = 2 },
		"of another":      func(e *Encoder) { e.Inputs[0].Position = e.Targets[0].Position },
		"positive":        func(e *Encoder) { e.Inputs[0].Scale = 0 },
		"finite":          func(e *Encoder) { e.Inputs[0].Fill = math.NaN() },
		"category is":     func(e *Encoder) { e.Inputs[1].Categories = []string{"u", "u"} },
	} {
		e := shopEncoder()
		edit(e)
		wantError(t, e.Validate(), want)
	}
}

func TestMissingNumberBecomesTheMedian(t *testing.T) {
	// The median of 1, 2 and 9 is 2, and their mean 4. That of 1, 2, 4 and 9 is 3, and their mean 4.
	d := must(parse("odd,even,y\n9,9,p\n1,1,q\n2,2,p\n?,4,q\n?,?,p\n", Options{}))
	e := must(NewEncoder(d, MinMax))
	wantText(t, fmt.Sprint(e.Inputs[0].Fill, e.Inputs[1].Fill), "2 3")
	// MinMax maps 1 to -1 and 9 to 1.
	wantText(t, fmt.Sprint(encodedRows(e, d)[4]), "[-0.75 -0.5]")
}

// The checksum of a model covers this text.
func TestFormatKeepsItsStoredForm(t *testing.T) {
	o := Options{Missing: []string{"-"}, Encoding: "latin1", Sheet: "s", Skip: 1}
	e := must(NewEncoder(must(parse("title\na;y\n1,5;p\n2,5;q\n", o)), Standard))
	text, err := json.Marshal(e.Format)
	wantText(t, fmt.Sprint(string(text), " ", err),
		`{"missing":["-"],"separator":";","decimal":"comma","encoding":"latin1","sheet":"s","skip":1,"first_name":"a","edition":3} <nil>`)
}
