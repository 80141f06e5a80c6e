// Package suites provides benchmark problems for the optimisers of package
// metaheur: the classic and large-scale test functions, six CEC competitions,
// eight engineering designs and two economic load dispatch systems.
// The suites zdt, dtlz and uf have several objectives, and each of their functions a known [Front].
//
// The competitions' data files are not shipped. [Load] reads them from a folder,
// or generates stand-ins and marks the result as [Function].Generated.
package suites

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// Info describes a suite.
type Info struct {
	// Name is what [Load] takes, and Summary a one-line description.
	Name, Summary string
	// Functions holds the short names, such as "F1" or "beam", in order.
	// It leaves out those that [Load] gives only when they are chosen, which Summary tells of.
	Functions []string
	// Dims lists the dimensions that the suite defines. It is nil when any up to
	// the limit in Summary will do, or when each function fixes its own.
	Dims []int
	// Central lists the Functions that flatter an algorithm which is drawn to the origin or to the centre of the box:
	// without [Options].Shift, their optimum or Pareto set lies there.
	Central []string
}

// Options chooses a variant of a suite. The zero value is the usual one.
type Options struct {
	// Dim is the number of coordinates, or 0 for the suite's usual one.
	// The classic F14 to F23 keep their own.
	Dim int
	// Data is the folder of the suite's official files. Without it the CEC suites
	// use generated data, the same on every platform, and the eld suites cannot be
	// loaded. The other suites read no files.
	Data string
	// Shift moves the optimum of a classic or large function to a fixed point in
	// the middle 80% of the box, and keeps its value. In zdt, dtlz and uf it moves
	// the Pareto set off the bounds, the centre and the diagonal, and keeps the front.
	Shift bool
}

// The fields of Options, as errors name them.
const (
	dimField   = "suites.Options.Dim"
	dataField  = "suites.Options.Data"
	shiftField = "suites.Options.Shift"
)

// A Function is one problem of a suite.
type Function struct {
	// Name is a unique label, such as "cec2014-F17" or "classic-F1-shifted".
	Name string
	// Title is the usual name, such as "sphere" or "hybrid 1".
	Title string
	// Problem has a Func that is safe for concurrent use and does not allocate.
	// With several objectives it has such a VectorFunc instead, and is for [metaheur.MinimizeFront].
	Problem metaheur.Problem
	// Front is the true Pareto front, or nil for a function with one objective.
	Front *Front
	// Optimum is the best known value. With several objectives it is 0, the least IGD.
	Optimum float64
	// Evaluations is the suite's usual budget for one run.
	Evaluations int
	// Generated reports that generated data stands in for the official files.
	Generated bool
	// Fingerprint is a hexadecimal hash of the dimension and the data in use.
	Fingerprint string
	// Negligible is the error under which the function counts as solved, or 0.
	Negligible float64

	repair func(dst, x []float64) // nil unless Problem.Func repairs its point
}

// Error returns how far value is above the optimum. An error under f.Negligible counts as 0.
func (f Function) Error(value float64) float64 {
	e := value - f.Optimum
	if f.Negligible > 0 && e < f.Negligible {
		return 0
	}
	return e
}

// Repair returns a copy of x as Problem.Func evaluates it. In eld-repaired that is
// the dispatch in MW, which meets the demand. The other suites repair nothing.
func (f Function) Repair(x []float64) []float64 {
	repaired := slices.Clone(x)
	if f.repair != nil {
		f.repair(repaired, x)
	}
	return repaired
}

// A suite is a list of functions, with the options that they allow.
type suite struct {
	name, summary string
	usualDim      int   // 0 when each function has its own
	leastDim      int   // 0 unless those can be changed
	dims          []int // nil for any from minDim to maxDim
	shiftable     bool
	central       bool // all its members are
	members       []member
}

// A member is a function that is yet to be given its dimension and data.
type member struct {
	id, title string
	dim       int            // 0 unless the function fixes it
	undefined map[int]string // why it does not exist at some of the suite's dimensions
	onRequest bool           // it is loaded only when a choice names it
	central   bool           // see Info.Central
	missing   string         // why the suite has nothing under this number
	// build leaves Name and Title to its caller, who has resolved o.Dim.
	build func(o Options) (Function, error)
}

const minDim, maxDim = 2, 1000

func catalogue() []suite {
	return []suite{
		classic(), large(), cec2014(), cec2015(), cec2017(), cec2019(), cec2020(), cec2022(), engineering(), eld(), eldRepaired(),
	}
}

// List describes every suite whose functions have one objective.
func List() []Info { return describe(catalogue()) }

// ListFronts describes every suite whose functions have several objectives.
func ListFronts() []Info { return describe(frontCatalogue()) }

func describe(suites []suite) []Info {
	var list []Info
	for _, s := range suites {
		info := Info{Name: s.name, Summary: s.summary, Dims: s.dims}
		for _, m := range s.members {
			if m.isUsual() {
				info.Functions = append(info.Functions, m.id)
			}
			if m.isUsual() && (s.central || m.central) {
				info.Central = append(info.Central, m.id)
			}
		}
		list = append(list, info)
	}
	return list
}

// Load returns the chosen functions of a suite, each once, in the order asked for.
// A choice is a number ("1" or "F1"), a range ("1-5") or a name ("sphere", "beam",
// "40"). No choice means every one of [Info].Functions that is defined at the dimension.
// A field of o that cannot be used gives a [*metaheur.OptionError].
func Load(suite string, functions []string, o Options) ([]Function, error) {
	var names []string
	for _, s := range slices.Concat(catalogue(), frontCatalogue()) {
		if strings.EqualFold(s.name, suite) {
			return s.load(functions, o)
		}
		names = append(names, s.name)
	}
	return nil, suggest.Unknown("suite", suite, names)
}

func (s suite) load(choices []string, o Options) ([]Function, error) {
	if o.Dim == 0 {
		o.Dim = s.usualDim
	}
	if err := s.check(o); err != nil {
		return nil, err
	}
	members, err := s.choose(choices, o.Dim)
	if err != nil {
		return nil, err
	}
	functions := make([]Function, len(members))
	for i, m := range members {
		name := s.name + "-" + m.id
		f, err := m.load(o)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if o.Shift {
			name += "-shifted"
		}
		f.Name = name
		f.Title = m.title
		functions[i] = f
	}
	return functions, nil
}

func (s suite) check(o Options) error {
	if o.Shift && !s.shiftable {
		return option.Errorf(shiftField, shiftField+" applies to the suites classic, large, zdt, dtlz and uf, not to %s", s.name)
	}
	undefined := func(choices string) error {
		return option.Errorf(dimField, "%s does not define dimension %d (choose "+dimField+" from %s)", s.name, o.Dim, choices)
	}
	if s.dims != nil && !slices.Contains(s.dims, o.Dim) {
		dims := make([]string, len(s.dims))
		for i, d := range s.dims {
			dims[i] = strconv.Itoa(d)
		}
		return undefined(strings.Join(dims, ", "))
	}
	dimIsFree := s.usualDim != 0 || s.leastDim != 0
	least := max(minDim, s.leastDim)
	inRange := least <= o.Dim && o.Dim <= maxDim
	if dimIsFree && o.Dim != 0 && !inRange {
		return undefined(fmt.Sprintf("%d to %d", least, maxDim))
	}
	return nil
}

// isUsual reports whether m is loaded when nothing is chosen.
func (m member) isUsual() bool { return !m.onRequest && m.missing == "" }

func (m member) load(o Options) (Function, error) {
	if m.missing != "" {
		return Function{}, errors.New(m.missing)
	}
	if m.dim != 0 {
		if o.Dim != 0 && o.Dim != m.dim {
			return Function{}, option.Errorf(dimField, "the dimension is fixed at %d and cannot be %d", m.dim, o.Dim)
		}
		o.Dim = m.dim
	}
	if why, ok := m.undefined[o.Dim]; ok {
		return Function{}, option.Errorf(dimField, "not defined at dimension %d: %s", o.Dim, why)
	}
	return m.build(o)
}

// label returns the short name of function number k.
func label(k int) string { return "F" + strconv.Itoa(k) }

// cube returns the problem of minimising f with every coordinate in [lo, hi].
func cube(dim int, lo, hi float64, f objective) metaheur.Problem {
	return metaheur.Problem{
		Lower: slices.Repeat([]float64{lo}, dim),
		Upper: slices.Repeat([]float64{hi}, dim),
		Func:  f,
	}
}
