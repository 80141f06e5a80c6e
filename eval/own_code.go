package eval

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// This file notices when the code of a caller's own algorithm has changed, which its name and options cannot show.

// A build is the program that made a run. It is zero where that is not known.
type build struct {
	// Hash is that of the executable file.
	Hash string `json:"hash"`
	// Platform is what two builds must share for the same code to give the same bits.
	Platform string `json:"platform"`
}

var thisBuild = sync.OnceValue(func() build {
	return build{Hash: hashExecutable(), Platform: fmt.Sprint(runtime.Version(), " ", runtime.GOARCH, " ", kernel.Path())}
})

// hashExecutable returns "" if the running program cannot be read.
func hashExecutable() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	program, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer program.Close()
	h := sha256.New()
	if _, err := io.Copy(h, program); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:6])
}

// checkOwnCode repeats one stored run for each of the caller's algorithms and each other build, and refuses the campaign if it differs.
// It only warns where the same code may do so: on another platform, or if runs do not repeat at all.
func (c Campaign) checkOwnCode(ctx context.Context, m *manifest, stored []storedRun, results *Results) error {
	find := results.jobs()
	for _, old := range quickestOfOtherBuilds(m, stored) {
		repeat := func() Record { return c.runOne(ctx, find(old.Record), cmp.Or(c.Workers, runtime.GOMAXPROCS(0))) }
		again := repeat()
		if sameTrajectory(again, old.Record) {
			continue
		}
		mustRepeat := old.build.Platform == thisBuild().Platform && sameTrajectory(again, repeat())
		if err := ctx.Err(); err != nil {
			return err
		}
		change := fmt.Sprintf("run %d of %s on %s no longer goes as it did, and ends with %v in place of %v",
			old.Run, old.Algorithm, old.Problem, again.outcome(), old.outcome())
		if mustRepeat {
			return option.Errorf("Campaign.Dir", "%s holds runs of other code: %s; give the algorithm another name, or use another folder",
				c.Dir, change)
		}
		results.Warnings = append(results.Warnings, change+"; if its code has changed, give it another name")
		m.Checked = build{}
	}
	return nil
}

func sameTrajectory(a, b Record) bool {
	return sameScore(a.Best, b.Best) && slices.Equal(a.History, b.History)
}

// outcome is the value that a run ends with.
func (r Record) outcome() float64 {
	if r.Indicators != nil {
		return r.Score
	}
	return r.Best
}

// quickestOfOtherBuilds returns one run in use for each own algorithm and each build but this one.
func quickestOfOtherBuilds(m *manifest, stored []storedRun) (quickest []storedRun) {
	for _, run := range stored {
		inUse := run.wanted && run.Run <= m.Runs && !run.failed()
		if !inUse || m.Own[run.Algorithm] == nil || run.build == thisBuild() {
			continue
		}
		i := slices.IndexFunc(quickest, func(q storedRun) bool { return q.Algorithm == run.Algorithm && q.build == run.build })
		switch {
		case i < 0:
			quickest = append(quickest, run)
		case run.Seconds < quickest[i].Seconds:
			quickest[i] = run
		}
	}
	return quickest
}
