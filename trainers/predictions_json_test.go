package trainers_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/trainers"
)

func TestPredictionsPassThroughJSON(t *testing.T) {
	const want = `{"Values":[[0.1,0.30000000000000004],[1e-300,-2]],"Labels":["b","a"],"Classes":[1,0],` +
		`"Dates":["2024-02-29T00:00:00Z"],"Warnings":["w"]}`
	wider := mat.NewDense(2, 3, []float64{0.1, math.Nextafter(0.3, 1), 9, 1e-300, -2, 9})
	p := trainers.Predictions{
		Values: wider.Slice(0, 2, 0, 2).(*mat.Dense), Labels: []string{"b", "a"}, Classes: []int{1, 0},
		Dates: []time.Time{time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)}, Warnings: []string{"w"},
	}
	for _, v := range []any{p, &p} {
		if got := string(must(json.Marshal(v))); got != want {
			t.Errorf("%T gives %s", v, got)
		}
	}
	var back trainers.Predictions
	p.Values = mat.DenseCopyOf(p.Values)
	if err := json.Unmarshal([]byte(want), &back); err != nil || !mat.Equal(back.Values, p.Values) {
		t.Fatalf("read %v, %v", back.Values, err)
	}
	if back.Values = p.Values; !reflect.DeepEqual(back, p) {
		t.Errorf("read %+v", back)
	}
}

func TestPredictionsWithoutValuesInJSON(t *testing.T) {
	for read, written := range map[string]string{"null": "null", "[]": "[]", "{}": "[]", "{ }": "[]", "[[null,1]]": "[[null,1]]"} {
		var p trainers.Predictions
		if err := json.Unmarshal([]byte(`{"Values":`+read+`,"Labels":["a"]}`), &p); err != nil || !slices.Equal(p.Labels, []string{"a"}) {
			t.Errorf("%s gives %+v, %v", read, p, err)
		}
		if got := string(must(json.Marshal(p))); !strings.HasPrefix(got, `{"Values":`+written+`,`) {
			t.Errorf("%s comes back as %s", read, got)
		}
	}
}

func TestBadPredictionsInJSONAreErrors(t *testing.T) {
	for _, values := range []string{"[[1,2],[3]]", "[[]]", "[null]", "[1,2]", `[["1"]]`, `{"rows":1}`, "[[1e999]]"} {
		if err := json.Unmarshal([]byte(`{"Values":`+values+`}`), &trainers.Predictions{}); err == nil {
			t.Errorf("%s was accepted", values)
		}
	}
	_, err := json.Marshal(trainers.Predictions{Values: mat.NewDense(2, 1, []float64{1, math.Inf(-1)})})
	if err == nil || !strings.Contains(err.Error(), "row 2") {
		t.Errorf("an infinity gives %v", err)
	}
}
