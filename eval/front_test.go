package eval_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/metaheur/suites"
)

func zdt1() suites.Function {
	return must(suites.Load("zdt", []string{"1"}, suites.Options{Dim: 3}))[0]
}

func frontCampaign(dir string) eval.Campaign {
	return eval.Campaign{
		Problems:   []eval.Problem{eval.FunctionProblem(zdt1(), metaheur.Settings{Evaluations: 200, Population: 40})},
		Algorithms: []metaheur.Algorithm{metaheur.NSGA2{}, metaheur.DE{}}, Runs: 2, Seed: 3, Dir: dir,
	}
}

// areaUnder is the hypervolume of non-dominated points with two objectives, in the order of the first.
func areaUnder(points [][]float64, reference []float64) (area float64) {
	ceiling := reference[1]
	for _, p := range points {
		if p[0] < reference[0] && p[1] < ceiling {
			area += (reference[0] - p[0]) * (ceiling - p[1])
			ceiling = p[1]
		}
	}
	return area
}

// meanGap is IGD+ with two objectives.
func meanGap(points, truth [][]float64) (mean float64) {
	for _, z := range truth {
		least := math.Inf(1)
		for _, p := range points {
			least = min(least, math.Hypot(max(p[0]-z[0], 0), max(p[1]-z[1], 0)))
		}
		mean += least / float64(len(truth))
	}
	return mean
}

func TestARunHoldsItsFrontAndItsIndicators(t *testing.T) {
	c := frontCampaign("")
	c.Algorithms = []metaheur.Algorithm{eval.Entrant{Algorithm: metaheur.NSGA2{}, Population: 150, Evaluations: 4500}}
	c.Runs = 1
	results := must(c.Run(t.Context()))
	r, truth := results.Records[0], results.Problems[0].Front
	if len(r.Front) != 100 || r.Evaluations != 4500 {
		t.Fatalf("%d points after %d evaluations", len(r.Front), r.Evaluations)
	}
	gap, area := meanGap(r.Front, truth.Points), areaUnder(r.Front, truth.ReferencePoint)
	if !scalar.EqualWithinAbs(r.Score, gap, 1e-6) || !scalar.EqualWithinAbs(r.Indicators[eval.Hypervolume], area, 1e-6) {
		t.Errorf("the score is %v and the indicators %v, want an IGD+ of %v and a hypervolume of %v", r.Score, r.Indicators, gap, area)
	}
	last := r.History[len(r.History)-1]
	if len(r.History) < 12 || len(r.History) > 16 || last.Value != r.Score || r.History[0].Value < 5*r.Score {
		t.Errorf("the curve is %v", r.History)
	}
}

func TestStoredRunsServeForEveryIndicator(t *testing.T) {
	fresh := frontCampaign("")
	fresh.Indicator = eval.Hypervolume
	want := must(fresh.Run(t.Context()))

	dirs := []string{t.TempDir(), t.TempDir()}
	for i, dir := range dirs {
		c := frontCampaign(dir)
		c.Shard, c.Shards = i+1, 2
		must(c.Run(t.Context()))
	}
	if got := must(eval.Merge(dirs[0], dirs[1])); got.Records[0].Score != want.Records[0].Indicators[eval.IGDPlus] {
		t.Errorf("by default the score is %v", got.Records[0].Score)
	}
	fresh.Dir = dirs[0]
	got, made := counted(t, fresh)
	if made != 0 || timeless(got) != timeless(want) || !got.Problems[0].HigherIsBetter {
		t.Errorf("made %d runs, giving\n%s\nwant\n%s", made, timeless(got), timeless(want))
	}
	merged := must(eval.Merge(dirs[0]))
	timeless(merged)
	if !reflect.DeepEqual(merged.Problems, want.Problems) {
		t.Errorf("the problem was read as %v", merged.Problems[0].Note)
	}
	for i, r := range merged.Records {
		made := want.Records[i]
		if r.Score != r.Indicators[eval.Hypervolume] || !reflect.DeepEqual(r.Front, made.Front) || !slices.Equal(r.History, made.History) {
			t.Errorf("run %d was read as %+v", i, r)
		}
	}
	const decomposed = "de seeks one objective"
	note := merged.Problems[0].Note
	if len(merged.Warnings) != 1 || !strings.HasPrefix(merged.Warnings[0], decomposed) || strings.Count(note, decomposed) != 1 {
		t.Errorf("the warnings are %q, and the note %q", merged.Warnings, note)
	}
}

func TestAnInfeasibleFrontHasNoIndicators(t *testing.T) {
	f := zdt1()
	f.Problem.Constraints = []func([]float64) float64{func([]float64) float64 { return 1 }}
	c := frontCampaign(t.TempDir())
	c.Problems, c.Indicator = []eval.Problem{eval.FunctionProblem(f, metaheur.Settings{Evaluations: 200})}, eval.Hypervolume
	must(c.Run(t.Context()))
	results, made := counted(t, c)
	if r := results.Records[0]; made != 0 || r.Feasible || !math.IsInf(r.Score, 1) || r.Indicators != nil || r.History != nil {
		t.Errorf("made %d runs, and read %+v", made, r)
	}
}

func TestWhatCannotSeekAFrontIsRefusedBeforeAnyRun(t *testing.T) {
	unmeasured := zdt1()
	unmeasured.Front = nil
	for want, change := range map[string]func(*eval.Campaign){
		"a chain hands on": func(c *eval.Campaign) { c.Algorithms[0] = must(eval.ParseEntrants(nil, "gwo+de"))[0] },
		"has no network":   func(c *eval.Campaign) { c.Algorithms[0] = must(eval.ParseEntrants(nil, "nsga2:hidden=3"))[0] },
		"no Front":         func(c *eval.Campaign) { c.Problems[0] = eval.FunctionProblem(unmeasured, metaheur.Settings{}) },
		"Indicator(7)":     func(c *eval.Campaign) { c.Indicator = 7 },
	} {
		c := frontCampaign("")
		change(&c)
		if _, err := c.Run(context.Background()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

const frontSample = "../testdata/campaign-v3"

func TestVersion3FolderStillOpens(t *testing.T) {
	if *update {
		must(frontCampaign(frontSample).Run(t.Context()))
		if _, _, err := importText(t, frontSample, "problem,algo,igd+\n1,theirs,0.25\n"); err != nil {
			t.Fatal(err)
		}
		writeFile(t, frontSample+".csv", timeless(must(eval.Merge(frontSample))))
	}
	got, made := counted(t, frontCampaign(copyOf(t, frontSample)))
	if made != 0 || timeless(got) != string(must(os.ReadFile(frontSample+".csv"))) {
		t.Errorf("made %d runs, giving\n%s", made, timeless(got))
	}
}

func TestAFolderWithFrontsKeepsItsVersion(t *testing.T) {
	dir := copyOf(t, frontSample)
	c := sphereCampaign(dir, 50)
	c.Seed = frontCampaign("").Seed
	must(c.Run(t.Context()))
	if text := string(must(os.ReadFile(filepath.Join(dir, "campaign.json")))); !strings.Contains(text, `"version": 3,`) {
		t.Errorf("an older reader would take this manifest:\n%s", text)
	}
}

func TestADamagedFrontIsNeverReadAsWhole(t *testing.T) {
	for _, damage := range [][2]string{
		{`"front":"`, `"front":"1;`}, {`"front":"`, `"front":"NaN 1;`}, {`"front"`, `"frond"`},
		{`"hypervolume":[\d.e-]+,`, ``}, {`"igd":\[`, `"igd":[1,`},
		{`"front":"`, `"imported":true,"front":"1;`},
	} {
		c := frontCampaign(copyOf(t, frontSample))
		replaceFirst(t, firstJournal(c.Dir), damage[0], damage[1])
		if results, made := counted(t, c); made != 1 || !strings.Contains(results.Warnings[0], "line 1") {
			t.Errorf("%q: made %d runs, with the warnings %q", damage, made, results.Warnings)
		}
	}
	for _, damage := range [][2]string{{`"front"`, `"frond"`}, {`"points": "`, `"points": "1;`}, {`"IGD\+"`, `"hypervolume"`}} {
		dir := copyOf(t, frontSample)
		replaceFirst(t, filepath.Join(dir, "campaign.json"), damage[0], damage[1])
		if _, err := eval.Merge(dir); err == nil || !strings.Contains(err.Error(), "campaign.json is damaged") {
			t.Errorf("%q: got %v", damage, err)
		}
	}
}

func TestImportedIndicators(t *testing.T) {
	dir := copyOf(t, frontSample)
	if added, warnings, err := importText(t, dir, timeless(must(eval.Merge(dir)))); added != 0 || warnings != nil || err != nil {
		t.Errorf("runs.csv adds %d runs, with %q and %v", added, warnings, err)
	}
	if _, _, err := importText(t, dir, "problem,algo,metric,score,IGD+\n1,both,HV,0.5,0.125\n"); err != nil {
		t.Fatal(err)
	}
	c := frontCampaign(dir)
	c.Indicator = eval.Hypervolume
	results := must(c.Run(t.Context()))
	if both, lacking := results.Median(zdt1().Name, "both"), results.Median(zdt1().Name, "theirs"); both != 0.5 || !math.IsNaN(lacking) {
		t.Errorf("the imported hypervolumes are %v and %v", both, lacking)
	}
	for table, want := range map[string]string{
		"error\n1,x,0.1":    `no hypervolume in a column "hypervolume"`,
		"igd_plus\n1,x,0.1": `no hypervolume in a column "hypervolume"`,
		"score\n1,x,120.6":  "reference point",
		"hv\n1,x,-1":        "at least 0",
	} {
		if _, _, err := importText(t, dir, "problem,algo,"+table+"\n"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", table, err, want)
		}
	}
}
