//go:build compat

package compat

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

const (
	checkpointName = "run.ckpt"
	withCheckpoint = " -checkpoint " + checkpointName
)

// A run with -evals is stopped at two points, so that each stage of a chain is caught at work.
var stopShares = []float64{0.25, 0.55}

func TestReleasedCheckpointsGoOn(t *testing.T) {
	t.Parallel()
	lines := []string{
		classify + " -hidden 3 -pop 10 -algo clbgwo+dfgn",
		classify + " -hidden 3 -pop 10 -algo random+gwo",
		regress + " -hidden 3 -pop 10 -algo de+gwo+cmaes",
		regress + " -hidden 3 -pop 10 -algo pso -validation 0.3",
		regress + " -hidden 3 -pop 10 -algo mrgwo -net rbf",
		classify + " -hidden 3 -pop 10 -algo ggwo -net tsk",
		classify + " -hidden 3 -pop 10 -algo de -loss f1 -class-weights small=2 -l2 0.001 -bound 3 -precision 64",
		"-data long.csv -hidden 3 -pop 10 -algo clbgwo -evals 1000 -batch 64",
		"-data long.csv -hidden 3 -algo dfgn -evals 1000 -batch 64",
		"-data iris -preset paper -evals 2000",
		// With these parameters, state comes into play that a run so short otherwise leaves unused.
		classify + " -hidden 3 -pop 10 -algo gsa:g0=1:decay=2",
		classify + " -hidden 3 -algo dfgn:k=8",
		"-data dated.csv -hidden 3 -pop 10 -algo gwo -evals 400",
		"-data dated.xlsx -hidden 3 -pop 10 -algo gwo -evals 400",
		"-data iris -evals 2000",
		"-data iris -evals 400 -loss error",
	}
	if released.hasFlag(t, "-lags") {
		lines = append(lines, "-data series.csv -lags 4 -hidden 3 -pop 10 -algo gwo -evals 400",
			"-data backwards.csv -lags 2 -hidden 3 -pop 10 -algo gwo -evals 400")
	}
	for _, algorithm := range listed(t, "Algorithms") {
		lines = append(lines, "-data iris -hidden 2 -pop 8 -evals 400 -algo "+algorithm.name)
	}
	for _, line := range lines {
		inParallel(t, line, func(t *testing.T, dir string) {
			unbroken := released.fit(t, dir, line)
			for _, share := range stopShares {
				saved := stepUntil(t, dir, line, int(share*evaluations(unbroken)))
				checkResumes(t, dir, line, saved, unbroken)
			}
		})
	}
}

// A later release may choose another budget, trainer or network, but not for a run that has begun.
func TestReleasedCheckpointsKeepTheirDefaults(t *testing.T) {
	t.Parallel()
	lines := []string{
		"-data long.csv -target kind -hidden 3 -loss error",
		"-data long.csv -target price -hidden 3 -algo clbgwo",
		"-data shop.csv -target kind -algo gwo",
		"-data shop.csv -target price -net rbf -algo mrgwo",
		"-data long.csv -target price -net tsk -max-rules 3",
	}
	if released.hasFlag(t, "-ensemble") {
		lines = append(lines,
			"-data long.csv -target kind -ensemble 1",
			"-data long.csv -target price -ensemble 1",
			"-data long.csv -target price -algo lbfgs",
			"-data skewed.csv -algo clbgwo",
			"-data series.csv -lags 12 -algo clbgwo")
	} else {
		lines = append(lines, "-data long.csv -target kind", "-data long.csv -target price")
	}
	for _, line := range lines {
		inParallel(t, line, func(t *testing.T, dir string) {
			unbroken := released.fit(t, dir, line)
			saved := interruptAfter(t, dir, line, stopShares[0], unbroken)
			checkResumes(t, dir, line, saved, unbroken)
		})
	}
}

func evaluations(f fit) float64 { return f.report["evals"].(float64) }

// stepUntil has the released command go on until its checkpoint holds the given number of evaluations.
// A call whose time is up at once makes one step, so the run stops at the same point on any machine.
func stepUntil(t *testing.T, dir, line string, least int) checkpoint {
	for done := 0; ; {
		released.run(t, dir, line+withCheckpoint+" -time 1ns")
		saved := parseCheckpoint(t, readFile(t, dir, checkpointName))
		if saved.state.Evaluations >= least {
			return saved
		}
		if saved.state.Evaluations <= done {
			t.Fatalf("the run is stuck at %d evaluations", done)
		}
		done = saved.state.Evaluations
	}
}

// interruptAfter returns the checkpoint of a released run that was interrupted after the given share of the unbroken run's evaluations.
// The run is resumed until it has got that far. A call that ends before its signal comes is undone, and the next is stopped sooner.
func interruptAfter(t *testing.T, dir, line string, share float64, unbroken fit) checkpoint {
	const mostMisses = 50
	seconds := share * unbroken.report["seconds"].(float64)
	delay := time.Duration(seconds * float64(time.Second))
	kept := "" // the last file of an unfinished run
	for misses := 0; misses < mostMisses; {
		interruptOnce(t, dir, line, kept, delay)
		file := readFile(t, dir, checkpointName)
		saved := parseCheckpoint(t, file)
		switch {
		case saved.finished:
			misses++
			delay /= 2
			removeFile(t, dir, checkpointName)
		case float64(saved.state.Evaluations) < share*evaluations(unbroken):
			kept = file
		default:
			return saved
		}
	}
	t.Fatalf("the run ended before it could be interrupted, %d times", mostMisses)
	return checkpoint{}
}

// interruptOnce goes on from the checkpoint from, if that is not empty, and interrupts the run a delay after its first save.
//
// That save comes before the first step, and is the only one to count on. The next waits for ten
// times as long as the first took, which on a busy disk is longer than the whole of a short run.
func interruptOnce(t *testing.T, dir, line, from string, delay time.Duration) {
	if from != "" {
		writeFile(t, dir, checkpointName, from)
	}
	cmd := released.prepare(t, dir, line+withCheckpoint+" -workers 1")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	var status error
	ended := make(chan struct{})
	go func() {
		status = cmd.Wait()
		close(ended)
	}()
	for {
		select {
		case <-ended:
			if status != nil {
				t.Fatalf("released train %s: %v", line, status)
			}
			return
		case <-time.After(time.Millisecond):
		}
		data, err := os.ReadFile(filepath.Join(dir, checkpointName))
		if err == nil && string(data) != from { // a save changes at least the running time
			time.Sleep(delay)
			// The checkpoint tells whether the signal came in time.
			_ = cmd.Process.Signal(os.Interrupt)
			<-ended
			return
		}
	}
}

// checkResumes fails unless the current command goes on from saved, and ends as the unbroken run did.
func checkResumes(t *testing.T, dir, line string, saved checkpoint, unbroken fit) {
	t.Helper()
	done := saved.state.Evaluations
	if saved.finished || float64(done) >= evaluations(unbroken) {
		t.Fatalf("the run is not half-finished at %d evaluations", done)
	}
	rewritten := checkAgedFileResumes(t, dir, line, saved.withElapsed(t, age), unbroken)
	saved.checkFieldsKept(t, rewritten)
}

// age is the running time that a checkpoint is given. A run that began anew
// would end with the same model, but only one that resumed can report this much time.
const age = 1000 * time.Hour

// checkAgedFileResumes is checkResumes for the text of a checkpoint. It returns that text as the current command leaves it.
func checkAgedFileResumes(t *testing.T, dir, line, file string, unbroken fit) string {
	t.Helper()
	const name = "aged.ckpt"
	writeFile(t, dir, name, file)
	resumed := current.fit(t, dir, line+" -checkpoint "+name)
	if seconds, _ := resumed.report["seconds"].(float64); seconds < age.Seconds() {
		t.Error("the run began anew")
	}
	checkSameFit(t, resumed, unbroken)
	return readFile(t, dir, name)
}
