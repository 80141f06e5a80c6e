package suites

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A grid is a load dispatch case of CEC2011: plants that have to meet a demand at least cost.
type grid struct {
	units           int
	demand, optimum float64
	// The official penalties for each MW off the demand, under a plant's range and over it.
	imbalance, under, over float64
	// restricted plants also have ramp limits and prohibited zones.
	restricted bool
}

// The official penalties for each MW beyond a ramp limit, and inside a prohibited zone.
const rampPenalty, zonePenalty = 2e7, 1e5

const (
	plantColumns      = "unit,pmin,pmax,a,b,c,e,f"
	restrictedColumns = ",p0,ramp_up,ramp_down,zone1_lo,zone1_hi,zone2_lo,zone2_hi,zone3_lo,zone3_hi"
)

// The official code rounds each output to four decimals, which is a whole number of steps.
const stepsPerMW = 1e4

func inSteps(mw float64) float64 { return math.Round(mw * stepsPerMW) }

type interval struct{ lo, hi float64 }

// A plant is one generator, with the limits of its output in MW.
type plant struct {
	output, ramp interval
	a, b, c      float64 // the quadratic cost
	e, f         float64 // the height and frequency of the valve-point ripple
	zones        []interval
}

func eld() suite {
	return dispatchSuite("eld", "economic load dispatch of 40 and 140 generators; needs its data", grid.official)
}

// dispatchSuite makes a member of each grid. Its problem is what pose makes of the plants.
func dispatchSuite(name, summary string, pose func(grid, []plant) (Function, error)) suite {
	s := suite{name: name, summary: summary}
	for _, g := range []grid{
		{units: 40, demand: 10500, optimum: 121412.54, imbalance: 1e5, under: 2e3, over: 2e3},
		{units: 140, demand: 49342, optimum: 1658002.7271965253, imbalance: 1e7, under: 2e5, over: 140 * 2e5,
			restricted: true},
	} {
		id := strconv.Itoa(g.units)
		build := func(o Options) (Function, error) { return g.build(o, pose) }
		s.members = append(s.members, member{id: id, title: id + "-unit dispatch", dim: g.units, build: build})
	}
	return s
}

func (g grid) build(o Options, pose func(grid, []plant) (Function, error)) (Function, error) {
	name := fmt.Sprintf("eld%d.csv", g.units)
	if o.Data == "" {
		return Function{}, option.Errorf(dataField, "%s has to name the folder that holds %s", dataField, name)
	}
	path := filepath.Join(o.Data, name)
	rows, err := g.readTable(path)
	if err != nil {
		return Function{}, err
	}
	plants := make([]plant, len(rows))
	for i, row := range rows {
		plants[i] = g.plant(row)
		output := plants[i].output
		if output.lo > output.hi {
			return Function{}, fmt.Errorf("%s, row %d: pmin is above pmax", path, i+1)
		}
	}
	f, err := pose(g, plants)
	if err != nil {
		return Function{}, fmt.Errorf("%s: %w", path, err)
	}
	f.Optimum = g.optimum
	f.Evaluations = 15_000
	f.Fingerprint = fingerprint(g.units, rows...)
	return f, nil
}

// official poses the competition's problem, in which every constraint is a penalty.
func (g grid) official(plants []plant) (Function, error) {
	p := metaheur.Problem{Func: func(x []float64) float64 { return g.cost(plants, x) }}
	for _, plant := range plants {
		p.Lower = append(p.Lower, plant.output.lo)
		p.Upper = append(p.Upper, plant.output.hi)
	}
	return Function{Problem: p}, nil
}

// readTable returns a row of numbers for each plant.
func (g grid) readTable(path string) ([][]float64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	withoutBOM := transform.NewReader(file, unicode.BOMOverride(transform.Nop))
	records, err := csv.NewReader(withoutBOM).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	header := plantColumns
	if g.restricted {
		header += restrictedColumns
	}
	if len(records) == 0 || !slices.Equal(records[0], strings.Split(header, ",")) {
		return nil, fmt.Errorf("%s does not start with the header %s", path, header)
	}
	if len(records)-1 != g.units {
		return nil, fmt.Errorf("%s has %d rows and needs %d", path, len(records)-1, g.units)
	}
	rows := make([][]float64, g.units)
	for i, record := range records[1:] {
		rows[i], err = parseNumbers(record)
		if err != nil {
			return nil, fmt.Errorf("%s, row %d: %w", path, i+1, err)
		}
	}
	return rows, nil
}

// plant reads a row that has plantColumns and, in a restricted grid, restrictedColumns.
func (g grid) plant(row []float64) plant {
	p := plant{output: interval{row[1], row[2]}, a: row[3], b: row[4], c: row[5], e: row[6], f: row[7]}
	if !g.restricted {
		return p
	}
	before, up, down := row[8], row[9], row[10]
	p.ramp = interval{max(p.output.lo, before-down), min(p.output.hi, before+up)}
	for zone := range slices.Chunk(row[11:], 2) {
		if zone[0] < zone[1] {
			p.zones = append(p.zones, interval{zone[0], zone[1]})
		}
	}
	return p
}

// cost returns the fuel cost of the outputs x, plus the penalties.
func (g grid) cost(plants []plant, x []float64) float64 {
	var fuel, penalty, supply float64
	for i := range plants {
		p := &plants[i]
		mw := inSteps(x[i]) / stepsPerMW
		supply += mw
		fuel += p.a*mw*mw + p.b*mw + p.c
		if p.e != 0 {
			fuel += math.Abs(p.e * math.Sin(p.f*(p.output.lo-mw)))
		}
		penalty += g.under*max(p.output.lo-mw, 0) + g.over*max(mw-p.output.hi, 0)
		if g.restricted {
			penalty += rampPenalty * (max(p.ramp.lo-mw, 0) + max(mw-p.ramp.hi, 0))
			for _, z := range p.zones {
				penalty += zonePenalty * max(min(mw-z.lo, z.hi-mw), 0)
			}
		}
	}
	return fuel + penalty + g.imbalance*math.Abs(g.demand-supply)
}
