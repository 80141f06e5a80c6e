package plot

import (
	"time"

	"gonum.org/v1/plot/vg"

	"github.com/wolfnet-go/wolfnet/internal/unixday"
)

// A calendarStep is a round distance between two ticks: so many months, or else a fixed time.
type calendarStep struct {
	months int
	fixed  time.Duration
	layout string
}

// calendarSteps are in order of length.
func calendarSteps() (steps []calendarStep) {
	for _, d := range []time.Duration{time.Second, 10 * time.Second, 30 * time.Second} {
		steps = append(steps, calendarStep{fixed: d, layout: time.TimeOnly})
	}
	for _, minutes := range []time.Duration{1, 5, 15, 30, 60, 180, 360, 720} {
		steps = append(steps, calendarStep{fixed: minutes * time.Minute, layout: "2 Jan 15:04"})
	}
	for _, days := range []time.Duration{1, 2, 7, 14} {
		steps = append(steps, calendarStep{fixed: days * 24 * time.Hour, layout: time.DateOnly})
	}
	for _, months := range []int{1, 2, 3, 6} {
		steps = append(steps, calendarStep{months: months, layout: "2006-01"})
	}
	for _, years := range []int{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000} {
		steps = append(steps, calendarStep{months: 12 * years, layout: "2006"})
	}
	return steps
}

// Calendar returns an axis of about the given length for dates, which are in days since 1970.
func Calendar(label string, first, last float64, length vg.Length) Axis {
	const daysPerMonth, characterWidth, gap = 30.44, 5.5, 22
	a := Linear(label, first, last)
	for _, step := range calendarSteps() {
		days := float64(step.months)*daysPerMonth + step.fixed.Hours()/24
		room := float64(len(step.layout))*characterWidth + gap
		if (last-first)/days*room <= float64(length) {
			a.Ticks = step.ticks(first, last)
			break
		}
	}
	return a
}

func (s calendarStep) ticks(first, last float64) (ticks []Tick) {
	t := unixday.Time(first).Truncate(s.fixed)
	if s.months > 0 {
		month := (12*t.Year() + int(t.Month()) - 1) / s.months * s.months
		t = time.Date(0, time.Month(1+month), 1, 0, 0, 0, 0, time.UTC)
	}
	for ; ; t = t.AddDate(0, s.months, 0).Add(s.fixed) {
		days := unixday.Of(t)
		if days > last {
			return ticks
		}
		if days >= first {
			ticks = append(ticks, Tick{Value: days, Label: t.Format(s.layout)})
		}
	}
}
