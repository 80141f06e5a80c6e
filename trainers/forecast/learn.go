package forecast

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/calendar"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/series"
	"github.com/wolfnet-go/wolfnet/nn"
	"github.com/wolfnet-go/wolfnet/trainers"
)

const (
	leastPast    = 4  // values before the origin of a training window
	leastWindows = 10 // to train a network on
	// The network has fullShare of the forecast on many windows, and half of that on halfShareAt that do not overlap.
	fullShare, halfShareAt = 0.5, 50
)

// learn chooses the seasons and the window, and trains the network. After an error, the method may lack a network.
func learn(ctx context.Context, tracks []track, clock calendar.Clock, c Config) (method, error) {
	m := method{Design: Design{Ahead: c.Ahead, Seasons: findSeasons(tracks, clock)}}
	m.Window = cmp.Or(c.Window, m.defaultWindow(tracks))
	origins, total := m.drawOrigins(tracks, c.Network.Search.Seed)
	x, y := m.examples(tracks, origins)
	if len(x) < leastWindows {
		return m, nil
	}
	table, err := datasets.FromMatrix(asMatrix(x), asMatrix(y), datasets.Regress)
	if err != nil {
		return m, err
	}
	m.Network, err = trainers.Fit(ctx, table, withDefaults(c.Network, len(x)))
	if m.Network != nil {
		independent := float64(total) / float64(c.Ahead)
		m.Share = numeric.Significant(fullShare*independent/(independent+halfShareAt), 2)
	}
	return m, err
}

func asMatrix(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

// withDefaults fills in what c leaves open, for so many windows.
func withDefaults(c trainers.Config, windows int) trainers.Config {
	const members, narrowest, widest = 3, 2, 32
	if c.Paper {
		return c
	}
	// Later versions add boosted rules and a profile of the inputs, which are of no use for windows.
	c.Defaults = cmp.Or(c.Defaults, 2)
	c.PlainEncoding = true
	if c.Net != trainers.TSK { // whose mean is no TSK system
		c.Ensemble = cmp.Or(c.Ensemble, members)
	}
	if c.LossFunc == nil {
		c.Loss = cmp.Or(c.Loss, trainers.MAE)
	}
	if c.Net != trainers.MLP {
		return c
	}
	if len(c.Hidden) == 0 {
		c.Hidden = []int{min(max(int(math.Sqrt(float64(windows))/3), narrowest), widest)}
	}
	c.Activation = cmp.Or(c.Activation, new(nn.ReLU))
	if c.Algorithm == nil && c.Hidden[0] > 0 && c.Linear != trainers.SearchLinear {
		c.Scope = cmp.Or(c.Scope, trainers.Neurons)
	}
	return c
}

// findSeasons returns the calendar's cycles that the longest series has twice.
// If the calendar has none, a third of the series must agree on one.
func findSeasons(tracks []track, clock calendar.Clock) []int {
	const mostVoters, mostValues = 100, 5000
	if periods := clock.Periods(); len(periods) > 0 {
		return slices.DeleteFunc(periods, func(period int) bool { return longest(tracks) < 2*period })
	}
	voters := numeric.Spaced(len(tracks), mostVoters)
	votes := map[int]int{}
	best := 0
	for _, i := range voters {
		period := series.FindPeriod(series.Interpolate(tracks[i].last(mostValues).values))
		if period > 0 {
			votes[period]++
		}
		if votes[period] > votes[best] {
			best = period
		}
	}
	if 3*votes[best] < len(voters) {
		return []int{}
	}
	return []int{best}
}

func longest(tracks []track) (length int) {
	for _, t := range tracks {
		length = max(length, len(t.values))
	}
	return length
}

// defaultWindow is twice the horizon, and holds every season that is not too long to learn from.
func (m method) defaultWindow(tracks []track) int {
	const least, longestSeason, most = 8, 200, 400
	window := max(2*m.Ahead, least)
	for _, period := range m.Seasons {
		if period <= longestSeason {
			window = max(window, period)
		}
	}
	return min(window, most, max(longest(tracks), least))
}

// An origin is the number of values of a track that a forecast knows.
type origin struct{ track, known int }

// drawOrigins returns those of the training windows, and how many there are in all. Of too many, it prefers the recent ones.
func (m method) drawOrigins(tracks []track, seed uint64) (drawn []origin, total int) {
	const mostWindows, fewestWindows, mostCells, mostPastValues, stream = 12_000, 1000, 1_500_000, 20_000_000, 0x6f726967696e
	type candidate struct {
		origin
		key float64
	}
	var candidates []candidate
	random := rand.New(rand.NewPCG(seed, stream))
	for i, t := range tracks {
		for known := leastPast; known+m.Ahead <= len(t.values); known++ {
			if !math.IsNaN(t.values[known-1]) {
				age := float64(len(t.values) - known)
				candidates = append(candidates, candidate{origin{i, known}, random.ExpFloat64() * age})
			}
		}
	}
	// The least keys are a sample without replacement, with weights of 1/age (Efraimidis and Spirakis 2006).
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.key, b.key) })
	most := min(mostWindows, mostCells/(m.Window+m.Ahead), mostPastValues/min(m.memory(), longest(tracks)))
	for _, c := range candidates[:min(len(candidates), max(most, fewestWindows))] {
		drawn = append(drawn, c.origin)
	}
	return drawn, len(candidates)
}

// examples returns the network's inputs and targets at those of the origins that have some.
func (m method) examples(tracks []track, origins []origin) (x, y [][]float64) {
	bare := make([]track, len(tracks))
	for _, o := range origins {
		bare[o.track] = tracks[o.track]
	}
	parallel.Each(len(bare), len(bare)*m.memory(), func(i int) {
		if t := &bare[i]; len(t.inputs) > 0 {
			t.values = fitEffect(*t, m.season()).removeFrom(t.values)
		}
	})
	x, y = make([][]float64, len(origins)), make([][]float64, len(origins))
	parallel.Each(len(origins), len(origins)*m.memory(), func(i int) {
		x[i], y[i] = m.example(bare[origins[i].track], origins[i].known)
	})
	isNil := func(row []float64) bool { return row == nil }
	return slices.DeleteFunc(x, isNil), slices.DeleteFunc(y, isNil)
}

// example returns nil if the past has never changed, or the future is mostly missing.
func (m method) example(t track, known int) (inputs, targets []float64) {
	past, future := t.upTo(known).last(m.memory()).values, t.values[known:known+m.Ahead]
	a := adjust(past, m.Seasons)
	w := a.window(m.Window)
	if w.inputs == nil || 2*floats.Count(math.IsNaN, future) > len(future) {
		return nil, nil
	}
	// A jump after a calm past would otherwise set the scale of all the targets.
	limit := max(50, 5*float64(m.Ahead))
	targets = make([]float64, len(future))
	for h, v := range future {
		targets[h] = min(max((a.encode(v, len(past)+h)-w.last)/w.scale, -limit), limit)
	}
	return w.inputs, series.Interpolate(targets)
}
