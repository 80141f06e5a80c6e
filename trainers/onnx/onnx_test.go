package onnx_test

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/onnx"
)

// must returns v. Its panic fails the test with the caller in the trace.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func fit(t *testing.T, c trainers.Config, targets ...string) *trainers.Model {
	rnd, text := rand.New(rand.NewPCG(1, 1)), "size,colour,depth,price,cost,two,three\n"
	for range 150 {
		size, colour, depth := 100+20*rnd.Float64(), rnd.IntN(3), rnd.NormFloat64()
		price := size*math.Sin(depth) + 40*float64(colour)
		text += fmt.Sprintf("%v,%c,%v,%v,%v,%t,%c\n", size, "bgr"[colour], depth, price, size+depth, price > 30, "xyz"[int(size-100)/7])
	}
	o := datasets.Options{Targets: targets}
	for _, name := range []string{"price", "cost", "two", "three"} {
		if !strings.Contains(strings.Join(targets, " "), name) {
			o.Drop = append(o.Drop, name)
		}
	}
	c.Search = metaheur.Settings{Evaluations: 1000}
	return must(trainers.Fit(t.Context(), must(datasets.New(must(datasets.Read(strings.NewReader(text), "shop", o)), o)), c))
}

func export(m *trainers.Model) []byte {
	var b bytes.Buffer
	return must(&b, onnx.Write(&b, m)).Bytes()
}

// fields returns the contents of each length-delimited field with the given number.
func fields(message []byte, want protowire.Number) (found [][]byte) {
	for len(message) > 0 {
		number, kind, n := protowire.ConsumeField(message)
		if number == want && kind == protowire.BytesType {
			value, _ := protowire.ConsumeBytes(message[protowire.SizeTag(number):])
			found = append(found, value)
		}
		message = message[n:]
	}
	return found
}

func metadata(m *trainers.Model) map[string]string {
	entries := map[string]string{}
	for _, entry := range fields(export(m), 14) {
		entries[string(fields(entry, 1)[0])] = string(fields(entry, 2)[0])
	}
	return entries
}

// originsOf returns, in days since 1970, what the metadata say that each of three columns is counted from.
func originsOf(t *testing.T, m *trainers.Model) (days [3]float64) {
	var origins []string
	if err := json.Unmarshal([]byte(cmp.Or(metadata(m)["origins"], "[]")), &origins); err != nil {
		t.Fatal(err)
	}
	for j, origin := range origins {
		if origin != "" {
			days[j] = float64(must(time.Parse(time.DateOnly, origin)).Unix()) / 86400
		}
	}
	return days
}

func TestMetadata(t *testing.T) {
	got := metadata(fit(t, trainers.Config{}, "three"))
	if want := map[string]string{
		"task": "classify", "columns": `["size","colour","depth"]`, "categories": `[[],["b","g","r"],[]]`, "targets": `["three"]`, "classes": `["x","y","z"]`,
	}; !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestWriteRefusesAModelWithoutANetwork(t *testing.T) {
	for _, m := range []*trainers.Model{nil, {}} {
		var b bytes.Buffer
		if err := onnx.Write(&b, m); err == nil || b.Len() > 0 || onnx.Warnings(m) != nil {
			t.Errorf("wrote %d bytes, with the error %v", b.Len(), err)
		}
	}
}

// checkRuntime fails unless ONNX Runtime answers as m does, on rows of three columns.
func checkRuntime(t *testing.T, m *trainers.Model, rows [][3]float32) {
	t.Helper()
	if warnings := onnx.Warnings(m); warnings != nil {
		t.Errorf("%v: %v", m.Network(), warnings)
	}
	modules := os.Getenv("WOLFNET_ONNXRUNTIME")
	if modules == "" {
		t.Skip("WOLFNET_ONNXRUNTIME does not name a node_modules folder with onnxruntime-node")
	}
	origins := originsOf(t, m)
	x := mat.NewDense(len(rows), 3, nil)
	for i, row := range rows {
		for j, v := range row {
			x.Set(i, j, float64(v)+origins[j])
		}
	}
	path := filepath.Join(t.TempDir(), "model.onnx")
	cmd := exec.Command("node", "testdata/run.js", must(path, os.WriteFile(path, export(m), 0o644)), "3")
	cmd.Env = append(os.Environ(), "NODE_PATH="+modules, "ORT_DISABLE_TELEMETRY=1")
	cmd.Stdin = bytes.NewReader(must(binary.Append(nil, binary.LittleEndian, rows)))
	cmd.Stderr = t.Output()
	var got struct {
		Values, Scores []float64
		Class          []int
	}
	if err := json.Unmarshal(must(cmd.Output()), &got); err != nil {
		t.Fatal(err)
	}
	p := must(m.PredictMatrix(x))
	want := p.Values.RawMatrix().Data
	miss := floats.Distance(append(got.Values, got.Scores...), want, math.Inf(1)) / floats.Norm(want, math.Inf(1))
	if !(miss <= 1e-4) || fmt.Sprint(got.Class) != fmt.Sprint(p.Classes) {
		t.Errorf("%v: off by %v, with classes %v for %v", m.Network(), miss, got.Class, p.Classes)
	}
}

// freshRows returns drawn rows, of which some have a missing value.
func freshRows(draw func(rnd *rand.Rand) [3]float32) [][3]float32 {
	rnd := rand.New(rand.NewPCG(2, 2))
	rows := make([][3]float32, 60)
	for i := range rows {
		rows[i] = draw(rnd)
		if i%4 == 0 {
			rows[i][i%3] = float32(math.NaN())
		}
	}
	return rows
}

func TestONNXRuntimeAgreesWithPredict(t *testing.T) {
	rows := freshRows(func(rnd *rand.Rand) [3]float32 {
		return [3]float32{95 + 30*rnd.Float32(), float32(rnd.IntN(5) - 1), float32(rnd.NormFloat64())} // with unknown categories
	})
	for _, c := range []trainers.Config{
		{}, {Paper: true}, {Hidden: []int{5, 4}, Activation: new(nn.ReLU), Ensemble: 2}, {Activation: new(nn.Step)},
		{Net: trainers.RBF}, {Net: trainers.TSK}, {Net: trainers.TSK, Linear: trainers.SearchLinear}, {Boost: 60},
	} {
		for _, targets := range [][]string{{"price"}, {"price", "cost"}, {"two"}, {"three"}} {
			checkRuntime(t, fit(t, c, targets...), rows)
		}
	}
}

func TestONNXRuntimeDecidesByTheCosts(t *testing.T) {
	rows := freshRows(func(rnd *rand.Rand) [3]float32 {
		return [3]float32{95 + 30*rnd.Float32(), float32(rnd.IntN(3)), float32(rnd.NormFloat64())}
	})
	for _, net := range []trainers.Kind{trainers.MLP, trainers.RBF} {
		for _, cost := range []float64{6, 1e12} { // the second makes up for a probability that float32 rounds to 0
			checkRuntime(t, fit(t, trainers.Config{Net: net, Costs: map[string]float64{"true": cost}}, "two"), rows)
			checkRuntime(t, fit(t, trainers.Config{Net: net, Costs: map[string]float64{"y": cost, "z": 0.5}}, "three"), rows)
		}
	}
}

func TestTheMetadataHaveTheCosts(t *testing.T) {
	if got := metadata(fit(t, trainers.Config{Costs: map[string]float64{"y": 2.5}}, "three"))["costs"]; got != "[1,2.5,1]" {
		t.Errorf("got %q", got)
	}
}

func TestONNXRuntimeClipsAndTargetEncodes(t *testing.T) {
	const towns = 120
	rnd := rand.New(rand.NewPCG(1, 1))
	text := "size,town,pay,kind\n999999,t0,1,x\n"
	for i := range 5 * towns {
		size, pay := rnd.NormFloat64(), math.Exp(2.5*rnd.NormFloat64())
		kind := i % 3
		if size+math.Log(pay) > 2 {
			kind = 0
		}
		text += fmt.Sprintf("%v,t%d,%v,%c\n", size, i%towns, pay, "xyz"[kind])
	}
	d := must(datasets.New(must(datasets.Read(strings.NewReader(text), "shop", datasets.Options{})), datasets.Options{}))
	m := must(trainers.Fit(t.Context(), d, trainers.Config{Hidden: []int{4}}))
	in := m.Encoder().Inputs
	if in[0].Limit == 0 || len(in[1].Codes) != towns || in[2].Spread == 0 {
		t.Fatalf("the encoding is not the one to test: %+v", in)
	}
	checkRuntime(t, m, freshRows(func(rnd *rand.Rand) [3]float32 {
		return [3]float32{float32(4 * rnd.NormFloat64()), float32(rnd.IntN(towns+40) - 20), float32(math.Exp(3 * rnd.NormFloat64()))}
	}))
}

func TestONNXRuntimeKeepsALinearModelsOutlierThreshold(t *testing.T) {
	var x [][]float64
	var y []float64
	for _, row := range freshRows(func(r *rand.Rand) [3]float32 { return [3]float32{r.Float32(), r.Float32(), r.Float32()} }) {
		if sum := float64(row[0] + row[1] + row[2]); !math.IsNaN(sum) {
			x = append(x, []float64{float64(row[0]), float64(row[1]), float64(row[2])})
			y = append(y, sum)
		}
	}
	m := must(trainers.Fit(t.Context(), must(datasets.FromRows(x, y, datasets.Regress)), trainers.Config{}))
	if m.Encoder().Inputs[0].Horizon == 0 {
		t.Fatalf("%v has no horizon", m.Network())
	}
	checkRuntime(t, m, [][3]float32{{20, 0, 1}, {999999, 1, 1}, {1, -500, 0}})
}

func TestONNXRuntimeMarksGapsAndStacksRules(t *testing.T) {
	draw := func(r *rand.Rand) [3]float32 { return [3]float32{r.Float32(), float32(r.ExpFloat64()), r.Float32()} }
	var x [][]float64
	var y []float64
	for _, row := range freshRows(draw) {
		x = append(x, []float64{float64(row[0]), float64(row[1]), float64(row[2])})
		y = append(y, float64(len(y)%4))
		if row[0] > 0.5 {
			y[len(y)-1] += 10
		}
	}
	m := must(trainers.Fit(t.Context(), must(datasets.FromRows(x, y, datasets.Regress)), trainers.Config{Boost: 100}))
	if _, rules := m.BoostedRules(0); rules == 0 || !m.Encoder().Inputs[0].Indicator {
		t.Fatalf("the encoding is not the one to test: %+v", m.Encoder())
	}
	checkRuntime(t, m, freshRows(draw))
}

func TestONNXRuntimeMultipliesInputs(t *testing.T) {
	var x [][]float64
	var y []float64
	for i := range 27 {
		a, b, c := float64(100+10*(i%3)), float64(i/3%3), float64(i/9)
		x = append(x, []float64{a, b, c})
		y = append(y, a*b/10-c*c)
	}
	m := must(trainers.Fit(t.Context(), must(datasets.FromRows(x, y, datasets.Regress)), trainers.Config{}))
	if len(m.Encoder().Derived.Products) == 0 {
		t.Fatalf("got %s", m.Describe())
	}
	checkRuntime(t, m, freshRows(func(r *rand.Rand) [3]float32 { return [3]float32{100 + 20*r.Float32(), r.Float32(), r.Float32()} }))
}

func TestONNXRuntimeTakesDatesAndLags(t *testing.T) {
	text := "when,load\n"
	for i := range 400 {
		when := time.Date(2020, 1, 1, 3*i, 0, 0, 0, time.UTC)
		text += fmt.Sprintf("%s,%v\n", when.Format(time.RFC3339), 0.1*float64(i)+5*math.Sin(float64(i)*math.Pi/4)+3*float64(when.Weekday()))
	}
	o := datasets.Options{Lags: 2}
	d := must(datasets.New(must(datasets.Read(strings.NewReader(text), "load", o)), o))
	for _, net := range []trainers.Kind{trainers.MLP, trainers.RBF, trainers.TSK} {
		m := must(trainers.Fit(t.Context(), d, trainers.Config{Net: net, Hidden: []int{3}}))
		if enc := m.Encoder(); len(enc.Inputs[0].Cycles) != 2 || enc.Targets[0].From == 0 {
			t.Fatalf("the encoding is not the one to test: %+v", enc)
		}
		checkRuntime(t, m, freshRows(func(rnd *rand.Rand) [3]float32 {
			last := 50 * rnd.Float32()
			return [3]float32{60*rnd.Float32() - 30, last, last + rnd.Float32()}
		}))
	}
}
