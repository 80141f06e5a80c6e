package eval_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/wolfnet-go/wolfnet/eval"
	"github.com/wolfnet-go/wolfnet/internal/kernel"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// sphereCampaign has 4 runs, which one worker makes in a fixed order.
func sphereCampaign(dir string, evals int) eval.Campaign {
	algorithms := []metaheur.Algorithm{metaheur.GWO{}, metaheur.DE{}}
	return eval.Campaign{Problems: []eval.Problem{sphere(2, evals)}, Algorithms: algorithms, Runs: 2, Workers: 1, Dir: dir}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// replaceFirst edits the first match of a pattern in a file.
func replaceFirst(t *testing.T, path, pattern, replacement string) {
	t.Helper()
	text := string(must(os.ReadFile(path)))
	at := regexp.MustCompile(pattern).FindStringIndex(text)
	if at == nil {
		t.Fatalf("%s lacks %s", path, pattern)
	}
	writeFile(t, path, text[:at[0]]+replacement+text[at[1]:])
}

func firstJournal(dir string) string {
	return must(filepath.Glob(filepath.Join(dir, "journal", "*")))[0]
}

// rendezvous is an algorithm that calls a function when it starts, as it does while a campaign checks it.
type rendezvous struct{ meet func() }

func (a rendezvous) Start(r *metaheur.Run) (metaheur.Search, error) {
	a.meet()
	return metaheur.GWO{}.Start(r)
}

func TestOnlyOneOfConflictingCampaignsGetsANewFolder(t *testing.T) {
	const n = 8
	dir := filepath.Join(t.TempDir(), "new")
	var looked, ended sync.WaitGroup // all have seen the folder empty before any goes on
	looked.Add(n)
	errs := make([]error, n)
	for i := range n {
		c := sphereCampaign(dir, 50+i)
		c.Algorithms = []metaheur.Algorithm{rendezvous{sync.OnceFunc(func() { looked.Done(); looked.Wait() })}}
		ended.Go(func() { _, errs[i] = c.Run(t.Context()) })
	}
	ended.Wait()
	refused := 0
	for _, err := range errs {
		if err != nil && strings.Contains(err.Error(), "holds another campaign") {
			refused++
		}
	}
	if r, err := eval.Merge(dir); refused != n-1 || err != nil || len(r.Records) != 2 || r.Warnings != nil {
		t.Errorf("got %v, and from a merge %v", errs, err)
	}
}

func TestAFolderOfConflictingCampaignsServesEach(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()
	want := map[int]string{
		50: timeless(must(sphereCampaign(dir, 50).Run(t.Context()))),
		90: timeless(must(sphereCampaign(other, 90).Run(t.Context()))),
	}
	for _, part := range []string{"campaigns", "journal"} {
		if err := os.CopyFS(filepath.Join(dir, part), os.DirFS(filepath.Join(other, part))); err != nil {
			t.Fatal(err)
		}
	}
	for evals, want := range want {
		got, made := counted(t, sphereCampaign(dir, evals))
		if made != 0 || timeless(got) != want || len(got.Warnings) != 1 || timeless(must(eval.Merge(dir))) != want {
			t.Errorf("%d evaluations: made %d runs, giving %q and\n%s", evals, made, got.Warnings, timeless(got))
		}
	}
	grown := sphereCampaign(dir, 50)
	grown.Algorithms = append(grown.Algorithms, metaheur.PSO{})
	if _, made := counted(t, grown); made != 2 {
		t.Errorf("with one more algorithm, made %d runs", made)
	}
	if err := sphereCampaign(dir, 70).Prepare(); err == nil {
		t.Error("a third budget is admitted")
	}
}

func TestHiddenFilesAreNoPartOfAFolder(t *testing.T) {
	dir := t.TempDir()
	must(sphereCampaign(dir, 50).Run(t.Context()))
	for _, name := range []string{"campaigns/._a.json", "campaigns/.DS_Store", "journal/._a.jsonl", "journal/.nfs0001"} {
		writeFile(t, filepath.Join(dir, name), "\x00\x05\x16\x07Mac OS X\n")
	}
	if got, made := counted(t, sphereCampaign(dir, 50)); made != 0 || got.Warnings != nil {
		t.Errorf("made %d runs, and warned %q", made, got.Warnings)
	}
}

func TestAShardLeavesTheManifestsAlone(t *testing.T) {
	c := sphereCampaign(t.TempDir(), 50)
	c.Shard, c.Shards, c.Command = 1, 2, "as submitted"
	if err := c.Prepare(); err != nil {
		t.Fatal(err)
	}
	before := map[string]os.FileInfo{}
	for _, path := range append(must(filepath.Glob(filepath.Join(c.Dir, "campaigns", "*"))), filepath.Join(c.Dir, "campaign.json")) {
		before[path] = must(os.Stat(path))
	}
	for c.Shard = 1; c.Shard <= 2; c.Shard++ {
		c.Command = "as a task runs it"
		must(c.Run(t.Context()))
		for path, info := range before {
			if now := must(os.Stat(path)); !os.SameFile(info, now) || !now.ModTime().Equal(info.ModTime()) {
				t.Errorf("shard %d replaced %s", c.Shard, path)
			}
		}
	}
	c.Shard, c.Runs, c.Command = 1, 3, "with more runs"
	must(c.Run(t.Context()))
	if got, _ := eval.Merge(c.Dir); got.Runs != 3 || got.Command != c.Command {
		t.Errorf("the folder has %d runs of %q", got.Runs, got.Command)
	}
}

func TestMixedKernelsAreNoted(t *testing.T) {
	for replacement, mixed := range map[string]bool{`,"kernel":"other"`: true, "": false} {
		c := sphereCampaign(t.TempDir(), 50)
		c.Algorithms, c.Runs = c.Algorithms[:1], 1
		must(c.Run(t.Context()))
		replaceFirst(t, firstJournal(c.Dir), `,"kernel":"`+kernel.Path()+`"`, replacement)
		if got := must(c.Run(t.Context())); got.Warnings != nil {
			t.Errorf("with no new run, got %q", got.Warnings)
		}
		c.Runs = 2
		for _, got := range []*eval.Results{must(c.Run(t.Context())), must(eval.Merge(c.Dir))} {
			if (len(got.Warnings) == 1) != mixed || strings.Contains(got.Problems[0].Note, "kernels") != mixed {
				t.Errorf("%q: got %q, and the note %q", replacement, got.Warnings, got.Problems[0].Note)
			}
		}
	}
}

func TestADamagedLineCountsAsNotRun(t *testing.T) {
	want := timeless(must(sphereCampaign("", 50).Run(t.Context())))
	damage := map[string]string{`"run":1`: `"run":null`, `"score":[^,]*`: `"score":"lost"`, `,"value":[^}]*`: ""}
	for _, key := range []string{"campaign", "problem", "algo", "run", "seed", "evals", "seconds", "best", "score", "feasible"} {
		damage[`"`+key+`":[^,]*,`] = ""
	}
	for pattern, replacement := range damage {
		c := sphereCampaign(t.TempDir(), 50)
		must(c.Run(t.Context()))
		path := firstJournal(c.Dir)
		replaceFirst(t, path, pattern, replacement)
		got, err := eval.Merge(c.Dir)
		if got == nil || err == nil || len(got.Records) != 3 || !strings.Contains(strings.Join(got.Warnings, ""), path+", line 1") {
			t.Errorf("%s: the merge takes the line, or does not name it: %v", pattern, err)
			continue
		}
		if got, made := counted(t, c); made != 1 || timeless(got) != want {
			t.Errorf("%s: made %d runs, giving\n%s", pattern, made, timeless(got))
		}
	}
}

func TestAManifestThatLacksAKeyIsRefused(t *testing.T) {
	for _, key := range []string{"version", "seed", "shards", "metric", "higher_is_better", "function", "optimum"} {
		dir := copyOf(t, "../testdata/campaign-v1")
		replaceFirst(t, filepath.Join(dir, "campaign.json"), `"`+key+`": [^,]*,`, "")
		if _, err := eval.Merge(dir); err == nil || !strings.Contains(err.Error(), `lacks "`+key+`"`) {
			t.Errorf("without %s: got %v", key, err)
		}
	}
}
