package eval

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// This file decides which campaigns may share a folder, and records them there.

// lockName is the file that a process locks while it changes the manifests.
const lockName = ".lock"

// admit refuses m if the folder holds other work. It writes nothing.
func (f *folder) admit(m *manifest) error {
	if f.latest == nil && f.has("runs.csv") && !f.has(manifestName) {
		return option.Errorf("Campaign.Dir", "%s holds a runs.csv but no %s; use another folder", f.dir, manifestName)
	}
	if err := f.conflict(m); err != nil {
		return option.Errorf("Campaign.Dir", "%s holds another campaign: %w", f.dir, err)
	}
	return nil
}

func (f *folder) has(name string) bool {
	_, err := os.Stat(filepath.Join(f.dir, name))
	return err == nil
}

// conflict returns the difference between m and a stored campaign that keeps m out of the folder, or nil.
//
// Campaigns that start at once without a lock can leave a folder that conflicts with itself.
// There m need only agree with one side, and [folder.runs] leaves out the runs of the other.
func (f *folder) conflict(m *manifest) error {
	all := f.all()
	for _, stored := range all {
		err := stored.compare(m)
		if err == nil {
			continue
		}
		sidesWithM := func(other *manifest) bool { return other.compare(m) == nil && stored.compare(other) != nil }
		// The runs of two campaigns with one fingerprint could not be told apart.
		if stored.fingerprint() == m.fingerprint() || !slices.ContainsFunc(all, sidesWithM) {
			return err
		}
	}
	return nil
}

// claim makes m the latest campaign, unless another that conflicts with it has come first.
func (f *folder) claim(m *manifest) error {
	return f.update(func() error {
		if err := f.admit(m); err != nil {
			return err
		}
		if stored := f.campaigns[m.fingerprint()]; stored != nil {
			m.inherit(stored)
		}
		f.latest = m
		f.campaigns[m.fingerprint()] = m
		return nil
	})
}

// update reads the manifests again, calls change, and saves them, all under the folder's lock.
func (f *folder) update(change func() error) error {
	if err := os.MkdirAll(filepath.Join(f.dir, journalFolder), 0o777); err != nil {
		return err
	}
	// Some network file systems have no locks, and a campaign must still run there.
	if unlock, err := lockedfile.MutexAt(filepath.Join(f.dir, lockName)).Lock(); err == nil {
		defer unlock()
	}
	if err := f.readManifests(); err != nil {
		return err
	}
	if err := change(); err != nil {
		return err
	}
	return f.writeManifests()
}

// version returns the lowest that can hold the folder.
func (f *folder) version() int {
	switch {
	case slices.ContainsFunc(f.all(), func(m *manifest) bool { return m.results().hasFronts() }):
		return versionWithFronts
	case len(f.campaigns) > 1:
		return versionWithSeveral
	}
	return 1
}

// writeManifests saves the latest campaign, and any other that has no file yet.
func (f *folder) writeManifests() error {
	f.latest.Version = f.version()
	for fingerprint, m := range f.campaigns {
		name := filepath.Join(manifestFolder, fingerprint+".json")
		if m != f.latest && f.has(name) {
			continue
		}
		if err := m.write(filepath.Join(f.dir, name)); err != nil {
			return err
		}
	}
	return f.latest.write(filepath.Join(f.dir, manifestName))
}
