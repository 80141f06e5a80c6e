package calendar

import (
	"math"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// Fit returns the clock of some series, whose moments are known and in order. It reports false if none has two different moments.
func Fit(parts []Part, series ...[]Moment) (Clock, bool) {
	c := Clock{Parts: parts}
	pairs := samplePairs(series)
	if len(pairs) == 0 {
		return c, false
	}
	c.Days = usualGap(pairs)
	if c.HasDates() {
		c.Days = roundGap(c.Days, pairs)
		c.fitMonths(pairs)
		c.Round = share(pairs, c.isRound) > mostly
		c.fitOpenTimes(series)
	}
	if share(pairs, c.isOnGrid) < mostly || c.isSparse(series) {
		c.Uneven, c.Round, c.Open, c.Opening = true, false, nil, 0
	}
	return c, true
}

// mostly is the share of the moments that must keep to a rule.
const mostly = 0.8

// A pair is two moments that follow each other.
type pair struct{ from, to Moment }

func (p pair) gap() float64 { return p.to.Days - p.from.Days }

// samplePairs returns those with different moments or, of very many, an even sample.
func samplePairs(series [][]Moment) (pairs []pair) {
	const wanted, goldenRatio = 20_000, 0.6180339887498949
	total := 0
	for _, moments := range series {
		total += len(moments)
	}
	phase := 0.0 // an irrational stride keeps in step with no calendar
	for _, moments := range series {
		for i := 1; i < len(moments); i++ {
			if moments[i].Days == moments[i-1].Days {
				continue
			}
			if len(pairs) == 0 || phase*float64(total) < wanted {
				pairs = append(pairs, pair{moments[i-1], moments[i]})
			}
			_, phase = math.Modf(phase + goldenRatio)
		}
	}
	return pairs
}

func share(pairs []pair, holds func(pair) bool) float64 {
	count := 0
	for _, p := range pairs {
		if holds(p) {
			count++
		}
	}
	return float64(count) / float64(len(pairs))
}

// usualGap returns the median of the gaps near the lower quartile. The longer ones may span missing steps.
func usualGap(pairs []pair) float64 {
	gaps := make([]float64, len(pairs))
	for i, p := range pairs {
		gaps[i] = p.gap()
	}
	slices.Sort(gaps)
	quartile := gaps[len(gaps)/4]
	first, _ := slices.BinarySearch(gaps, quartile/1.5)
	end, _ := slices.BinarySearch(gaps, quartile*1.5)
	return gaps[(first+end)/2]
}

// roundGap returns the round time that a gap stands for, if the moments jitter.
func roundGap(gap float64, pairs []pair) float64 {
	const millisecond, tolerance = 0.001 / secondsPerDay, 0.05
	gap = max(unixday.Of(unixday.Time(gap)), millisecond)
	isExact := func(p pair) bool { return math.Abs(math.Remainder(p.gap(), gap)) < millisecond }
	if share(pairs, isExact) > mostly {
		return gap
	}
	for _, seconds := range []float64{secondsPerDay, 3600, 60, 1} {
		round := math.Round(gap*secondsPerDay/seconds) * seconds / secondsPerDay
		if math.Abs(round-gap) <= tolerance*gap {
			return round
		}
	}
	return gap
}

// fitMonths makes the step one of months, unless a fixed number of days, such as 28, hits more of the moments.
func (g *Grid) fitMonths(pairs []pair) {
	monthly := Grid{Months: int(math.Round(g.Days / daysPerMonth))}
	if monthly.Months == 0 || math.Abs(monthly.Length()-g.Days) > nearDays {
		return
	}
	var counts [32]int
	for _, p := range pairs {
		t := unixday.Time(p.to.wall())
		counts[t.Day()]++
		if isMonthEnd(t) && t.Day() < 31 {
			counts[31]++
		}
	}
	most := slices.Max(counts[:])
	for day, count := range counts {
		if count == most {
			monthly.DayOfMonth = day
		}
	}
	fixedHits := share(pairs, g.hitsTheDay)
	if fixedHits < mostly || share(pairs, monthly.hitsTheDay) >= fixedHits {
		*g = monthly
	}
}

// miss returns how far the second moment is from the grid through the first, in days.
func (g Grid) miss(p pair) float64 {
	return math.Abs(g.position(g.After(p.from, g.Steps(p.from, p.to))) - g.position(p.to))
}

func (g Grid) hitsTheDay(p pair) bool { return g.miss(p) < 0.5 }

func (g Grid) isOnGrid(p pair) bool { return g.Steps(p.from, p.to) > 0 && g.miss(p) <= g.Length()/5 }

func (g Grid) isRound(p pair) bool {
	const tenMinutes = 600.0 / secondsPerDay
	unit := min(g.Length(), 1)
	return math.Abs(math.Remainder(p.to.wall(), unit)) <= min(unit/10, tenMinutes)
}

// isSparse reports whether over three in four steps have no moment.
func (g Grid) isSparse(series [][]Moment) bool {
	var steps, rows float64
	for _, moments := range series {
		if len(moments) > 0 {
			steps += float64(g.Steps(moments[0], moments[len(moments)-1]))
			rows += float64(len(moments))
		}
	}
	return steps > 4*rows
}

// fitOpenTimes finds the days of the week, and the times of day, that the series pass again and again and next to never have.
func (g *Grid) fitOpenTimes(series [][]Moment) {
	const mostPerDay, daysToShowHours, daysToShowWeekdays = 24 * 60, 2, 11 // from a Monday to the next week's Friday
	perDay := g.stepsPerDay()
	if perDay == 0 || perDay > mostPerDay {
		return
	}
	withOpening := *g
	if !g.Round {
		withOpening.Opening = usualPhase(series, g.Days)
	}
	onDay, atTime := make([]int, 7), make([]int, perDay)
	span := 0.0
	for _, moments := range series {
		for _, m := range moments {
			_, slot := divideDown(withOpening.slot(m.wall()), 7*perDay)
			onDay[slot/perDay]++
			atTime[slot%perDay]++
			span = max(span, m.Days-moments[0].Days)
		}
	}
	const rarely = 20 // times less often than the commonest
	mostOnDay, mostAtTime := slices.Max(onDay), slices.Max(atTime)
	for slot := range 7 * perDay {
		isOpenDay := rarely*onDay[slot/perDay] > mostOnDay || span < daysToShowWeekdays
		isOpenTime := rarely*atTime[slot%perDay] > mostAtTime || span < daysToShowHours
		if isOpenDay && isOpenTime {
			withOpening.Open = append(withOpening.Open, slot)
		}
	}
	if len(withOpening.Open) < 7*perDay {
		*g = withOpening
	}
}

// usualPhase returns how long after a whole number of steps the moments lie.
func usualPhase(series [][]Moment, step float64) float64 {
	var phases []float64
	for _, m := range slices.Concat(series...) {
		phases = append(phases, m.wall()-math.Floor(m.wall()/step)*step)
	}
	return unixday.Of(unixday.Time(numeric.Median(phases)))
}
