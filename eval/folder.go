package eval

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// manifestName is the file that describes the campaign that was started last.
	manifestName = "campaign.json"
	// manifestFolder has a file for each campaign that was started, named by its fingerprint.
	// So two that start at once cannot lose each other's, even without locks.
	manifestFolder = "campaigns"
)

// A folder keeps the runs of one campaign, or of several that agree on the problems and algorithms that they share.
type folder struct {
	dir string
	// latest is nil if the folder holds no campaign yet.
	latest *manifest
	// campaigns are by fingerprint, the latest among them.
	campaigns map[string]*manifest
	// journals are by file name.
	journals map[string]journalFile
}

// openFolder reads the campaigns and the runs in dir. It need not exist.
func openFolder(dir string) (*folder, error) {
	// A manifest is written before its journals. Reading them in the other order finds one for each, even while others write.
	journals, err := readJournals(dir)
	if err != nil {
		return nil, err
	}
	f := &folder{dir: dir, journals: journals}
	err = f.readManifests()
	f.dropBrokenFronts()
	return f, err
}

// openUsedFolder is openFolder for one that must hold a campaign.
func openUsedFolder(dir string) (*folder, error) {
	f, err := openFolder(dir)
	if err == nil && f.latest == nil {
		return nil, fmt.Errorf("%s holds no campaign: %s: %w", dir, manifestName, fs.ErrNotExist)
	}
	return f, err
}

// readManifests replaces what f knows of its campaigns with what is on disk.
func (f *folder) readManifests() error {
	f.latest, f.campaigns = nil, map[string]*manifest{}
	latest, err := readManifest(filepath.Join(f.dir, manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	paths, err := filesIn(filepath.Join(f.dir, manifestFolder), ".json")
	if err != nil {
		return err
	}
	for _, path := range paths {
		m, err := readManifest(path)
		if err != nil {
			return err
		}
		f.campaigns[m.fingerprint()] = m
	}
	f.latest = latest
	f.campaigns[latest.fingerprint()] = latest
	return nil
}

// filesIn returns the paths in dir that have the given extension, in order. A missing dir has none.
// It skips hidden files, such as the ._NAME that macOS puts beside each file on a foreign disk.
func filesIn(dir, extension string) ([]string, error) {
	files, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var paths []string
	for _, file := range files {
		if name := file.Name(); filepath.Ext(name) == extension && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths, nil
}

// all returns the folder's campaigns in a fixed order.
func (f *folder) all() []*manifest {
	var all []*manifest
	for _, fingerprint := range slices.Sorted(maps.Keys(f.campaigns)) {
		all = append(all, f.campaigns[fingerprint])
	}
	return all
}

// storedSettings returns those that the problem of the given name began with, or nil if it is new.
func (f *folder) storedSettings(name string) map[string]string {
	for _, m := range f.all() {
		for _, p := range m.Problems {
			if p.Name == name {
				return p.Settings
			}
		}
	}
	return nil
}
