package suites

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/testenv"
)

// rampedTable has 140 units of 100 to 900 MW. The last has the given p0, ramp_up and ramp_down.
// The others can reach 250.5 to 450.5 MW.
func rampedTable(last string) string {
	row := func(ramp string) string { return "1,100,900,0.01,2,7,30,0.1," + ramp + ",300,320,0,0,0,0\n" }
	return plantColumns + restrictedColumns + "\n" + strings.Repeat(row("400.5,50,150"), 139) + row(last)
}

func smallGrids(t *testing.T) string {
	return folderWith(t, map[string]string{
		"eld40.csv":  plantTable(39, "1,100,300,0.5,2,7,9,0.1") + "40,80,80,0,1,0,0,0\n",
		"eld140.csv": rampedTable("850,100,800"),
	})
}

func TestRepairIsProportional(t *testing.T) {
	data := folderWith(t, map[string]string{"eld40.csv": plantTable(40, "1,100,300,0,1,0,0,0")})
	f := loadOne(t, "eld-repaired", "40", Options{Data: data})
	for _, c := range []struct{ x, want [2]float64 }{
		{[2]float64{150, 250}, [2]float64{243.75, 281.25}}, // 125 MW short for each pair, with room for 150 and 50
		{[2]float64{300, 300}, [2]float64{262.5, 262.5}},
		{[2]float64{300, 280}, [2]float64{300 - 55*200./380, 280 - 55*180./380}},
		{[2]float64{225, 300}, [2]float64{225, 300}},
		{[2]float64{-1e9, math.Inf(1)}, [2]float64{225, 300}},
	} {
		for i, got := range f.Repair(slices.Repeat(c.x[:], 20)) {
			if !(math.Abs(got-c.want[i%2]) < 2e-4) {
				t.Fatalf("%v: unit %d gives %v, want %v", c.x, i+1, got, c.want[i%2])
			}
		}
	}
}

func TestRampLimitsAreBounds(t *testing.T) {
	p := loadOne(t, "eld-repaired", "140", Options{Data: smallGrids(t)}).Problem
	got := []float64{p.Lower[0], p.Upper[0], p.Lower[139], p.Upper[139]}
	if want := []float64{250.5, 450.5, 100, 900}; !slices.Equal(got, want) {
		t.Errorf("got the bounds %v, want %v", got, want)
	}
}

func TestRepairedDispatch(t *testing.T) {
	t.Run("made up", func(t *testing.T) { checkDispatches(t, smallGrids(t)) })
	t.Run("official", func(t *testing.T) { checkDispatches(t, testenv.DataPath(t, "cec", "eld")) })
}

func checkDispatches(t *testing.T, data string) {
	rnd := rand.New(rand.NewPCG(5, 6))
	for units, demand := range map[string]float64{"40": 10500, "140": 49342} {
		f := loadOne(t, "eld-repaired", units, Options{Data: data})
		official := loadOne(t, "eld", units, Options{Data: data})
		points := [][]float64{f.Problem.Lower, f.Problem.Upper}
		for range 200 {
			points = append(points, randomPoint(f, rnd), randomPoint(official, rnd))
		}
		for _, x := range points {
			before := slices.Clone(x)
			dispatch := f.Repair(x)
			supply := 0.0
			for i, mw := range dispatch {
				supply += mw
				if mw < f.Problem.Lower[i]-1e-9 || mw > f.Problem.Upper[i]+1e-9 {
					t.Fatalf("%s: unit %d gives %v, beyond its limits", f.Name, i+1, mw)
				}
			}
			if !(math.Abs(supply-demand) < 1e-9) {
				t.Fatalf("%s: the supply is %v, want %v", f.Name, supply, demand)
			}
			if got, want := f.Problem.Func(x), official.Problem.Func(dispatch); got != want {
				t.Fatalf("%s: got the cost %v, and the official one is %v", f.Name, got, want)
			}
			if !slices.Equal(x, before) || !slices.Equal(f.Repair(dispatch), dispatch) || !slices.Equal(official.Repair(x), x) {
				t.Fatalf("%s: a point that should stay as it is has changed", f.Name)
			}
		}
		if n := testing.AllocsPerRun(200, func() { f.Problem.Func(points[2]) }); n != 0 {
			t.Errorf("%s allocates %v times a call", f.Name, n)
		}
	}
}

func TestRepairKeepsTheOptimumInReach(t *testing.T) {
	data := testenv.DataPath(t, "cec", "eld")
	found := 0
	for _, row := range records(t, filepath.Join(data, "points.csv")) {
		if !slices.Contains(row, "best") {
			continue
		}
		found++
		x, err := parseNumbers(strings.Fields(row[len(row)-1]))
		if err != nil {
			t.Fatal(err)
		}
		f := loadOne(t, "eld-repaired", row[0], Options{Data: data})
		if e := f.Error(f.Problem.Func(x)); !(math.Abs(e) < 0.01) {
			t.Errorf("%s: the best dispatch has the error %v", f.Name, e)
		}
	}
	if found != 2 {
		t.Errorf("found %d best dispatches, want 2", found)
	}
}

func TestGridsBeyondRepair(t *testing.T) {
	for _, c := range []struct{ units, text, want string }{
		{"40", plantTable(40, "1,0,200,0,1,0,0,0"), "eld40.csv: the units supply 0 to 8000 MW"},
		{"40", plantTable(40, "1,300,400,0,1,0,0,0"), "cannot meet the demand of 10500"},
		{"140", rampedTable("10,20,20"), "eld140.csv: row 140: the ramp limits"},
	} {
		data := folderWith(t, map[string]string{"eld" + c.units + ".csv": c.text})
		_, err := Load("eld-repaired", []string{c.units}, Options{Data: data})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
