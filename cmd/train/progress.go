package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	redrawEvery = 100 * time.Millisecond
	minColumns  = 60
	barSteps    = 1000
)

// A progress bar appears on a terminal only, and only once the work has lasted a moment. A nil one does nothing.
type progress struct {
	bar   *progressbar.ProgressBar
	drawn time.Time
}

func newProgress(quiet bool) *progress {
	// A bar that wraps would leave a line behind at each redraw.
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); quiet || err != nil || width > 0 && width < minColumns {
		return nil
	}
	return &progress{drawn: time.Now(), bar: progressbar.NewOptions(barSteps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(25), progressbar.OptionSetPredictTime(true))}
}

// show draws the share that is done. It calls describe only when it redraws.
func (p *progress) show(done float64, describe func() string) {
	if p == nil || time.Since(p.drawn) < redrawEvery {
		return
	}
	p.drawn = time.Now()
	p.bar.Describe(describe())
	_ = p.bar.Set(min(int(done*barSteps), barSteps-1)) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) clear() {
	if p != nil {
		_ = p.bar.Clear()
	}
}
