package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/settings"
)

// An IncompleteError says which part of a campaign has not been run.
type IncompleteError struct {
	// Runs counts the missing runs, and Shards lists those of the Of shards that they belong to.
	Runs   int
	Shards []int
	Of     int
}

func (e *IncompleteError) Error() string {
	if e.Of == 0 {
		return fmt.Sprintf("%d runs are missing; running the campaign again makes them", e.Runs)
	}
	names := make([]string, len(e.Shards))
	for i, shard := range e.Shards {
		names[i] = fmt.Sprintf("%d/%d", shard, e.Of)
	}
	const field = "Campaign.Shard"
	return fmt.Sprintf("%d runs are missing, from %s %s", e.Runs, field, strings.Join(names, ", "))
}

// Merge reads the runs of the campaign that was started last in dir, whichever processes made them,
// after copying in those of any other folders of the same campaign.
// If some are missing it returns the rest, together with an [*IncompleteError].
func Merge(dir string, others ...string) (*Results, error) {
	f, err := openUsedFolder(dir)
	if err != nil {
		return nil, err
	}
	for _, other := range others {
		if err := f.absorb(other); err != nil {
			return nil, err
		}
	}
	m := f.latest
	results, _, err := f.results(m)
	if err != nil {
		return nil, err
	}
	results.finish()
	pending := m.pending(results)
	if len(pending) == 0 {
		return results, nil
	}
	incomplete := &IncompleteError{Runs: len(pending), Of: m.Shards}
	for _, j := range pending {
		if m.Shards > 0 {
			incomplete.Shards = append(incomplete.Shards, m.shardOf(j, m.Shards))
		}
	}
	slices.Sort(incomplete.Shards)
	incomplete.Shards = slices.Compact(incomplete.Shards)
	return results, incomplete
}

// absorb copies in the runs of another folder.
func (f *folder) absorb(dir string) error {
	other, err := openUsedFolder(dir)
	if err != nil {
		return err
	}
	// The manifests go first, since a journal cannot be read without its own.
	if err := f.update(func() error { return f.addCampaigns(other) }); err != nil {
		return err
	}
	return f.copyJournals(other)
}

// addCampaigns gives f the manifests of other, if both hold the same campaign.
func (f *folder) addCampaigns(other *folder) error {
	if f.latest == nil {
		return fmt.Errorf("%s has lost its %s", f.dir, manifestName)
	}
	mismatch := settings.Compare(f.latest.settings(), other.latest.settings())
	for _, m := range other.all() {
		// One that other leaves out of its own report is left out here too, unless its runs would pass for ours.
		if m.compare(other.latest) == nil || f.campaigns[m.fingerprint()] != nil {
			mismatch = cmp.Or(mismatch, f.conflict(m))
		}
	}
	if mismatch = cmp.Or(mismatch, f.compareRuns(other)); mismatch != nil {
		return fmt.Errorf("%s and %s hold different campaigns: %w", f.dir, other.dir, mismatch)
	}
	for fingerprint, m := range other.campaigns {
		f.campaigns[fingerprint] = cmp.Or(f.campaigns[fingerprint], m)
	}
	f.latest.Checked = build{} // the other's runs may be from another build
	return nil
}

// compareRuns names a run that both folders hold with different scores, if it is imported or of a caller's own algorithm.
// Those of the built-in algorithms may differ by the machine alone, and then either serves.
func (f *folder) compareRuns(other *folder) error {
	ours, err := f.runs(f.latest)
	if err != nil {
		return err
	}
	theirs, err := other.runs(f.latest)
	if err != nil {
		return err
	}
	known := byID(ours)
	for _, run := range theirs {
		our, ok := known[run.id()]
		isOwn := run.build != build{} && our.build != build{}
		mustAgree := run.Imported || isOwn && run.build != our.build
		if ok && mustAgree && !run.failed() && !our.failed() && !sameScore(run.Score, our.Score) {
			return fmt.Errorf("run %d of %s on %s has the score %v in one and %v in the other",
				run.Run, run.Algorithm, run.Problem, our.Score, run.Score)
		}
	}
	return nil
}
