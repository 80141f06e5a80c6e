package metaheur

import "time"

// A pacer finds out whether short steps are quicker on one core or on all. That depends on what
// moving data between cores costs, which differs by machine and by the minute, so it tries the
// other way now and then. Its choice never affects results.
type pacer struct {
	alone, trying bool
	opened        time.Time // the start of the current window of measurement
	evaluations   int       // the count at that start
	steps         int
	recent        [2]float64 // the time per evaluation in the last windows that were no trials
	wait, backoff int        // in windows
}

const (
	paceWindow = time.Millisecond
	// Steps longer than this always gain from more cores.
	longStep = 2 * time.Millisecond
	// Sharing must take at most this part of the time, or it is not worth the other cores.
	sharingBar = 0.93
)

// note takes the count of evaluations after a step.
func (p *pacer) note(now time.Time, evaluations int) {
	if p.opened.IsZero() {
		p.opened, p.evaluations, p.wait, p.backoff = now, evaluations, 2, 4
		return
	}
	p.steps++
	elapsed := now.Sub(p.opened)
	if elapsed < paceWindow || evaluations == p.evaluations {
		return
	}
	cost, long := float64(elapsed)/float64(evaluations-p.evaluations), elapsed > time.Duration(p.steps)*longStep
	if p.opened, p.evaluations, p.steps = now, evaluations, 0; p.alone {
		cost *= sharingBar
	}
	switch {
	case p.trying && cost < min(p.recent[0], p.recent[1]):
		p.trying, p.wait, p.backoff = false, 8, 8
	case p.trying:
		p.backoff = min(4*p.backoff, 256)
		p.alone, p.trying, p.wait = !p.alone, false, p.backoff
	default:
		p.recent = [2]float64{p.recent[1], cost}
		if p.wait--; p.wait <= 0 && (p.alone || !long) {
			p.alone, p.trying = !p.alone, true
		}
	}
}
