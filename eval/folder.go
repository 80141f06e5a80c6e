package eval

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/settings"
)

const (
	folderFormat  = "wolfnet-campaign"
	folderVersion = 1
	manifestName  = "campaign.json"
)

// A manifest says what a folder's campaign is. Runs, Shards and Command are those of the latest start.
type manifest struct {
	Format     string          `json:"format"`
	Version    int             `json:"version"`
	Problems   []storedProblem `json:"problems"`
	Algorithms []string        `json:"algos"`
	Seed       uint64          `json:"seed"`
	Runs       int             `json:"runs"`
	Shards     int             `json:"shards"`
	Command    string          `json:"command"`
}

type storedProblem struct {
	ProblemInfo
	Settings map[string]string `json:"settings"`
	// Box is optional, and so is no part of the fingerprint.
	Box map[string]string `json:"box,omitempty"`
}

func (p storedProblem) compare(now storedProblem) error {
	if err := settings.Compare(p.Settings, now.Settings); err != nil {
		return err
	}
	if p.Box == nil || now.Box == nil {
		return nil
	}
	return settings.Compare(p.Box, now.Box)
}

func (m *manifest) results() *Results {
	r := &Results{Algorithms: m.Algorithms, Runs: m.Runs, Seed: m.Seed, Command: m.Command}
	for _, p := range m.Problems {
		r.Problems = append(r.Problems, p.ProblemInfo)
	}
	return r
}

func (m *manifest) settings() map[string]string {
	var names []string
	for _, p := range m.Problems {
		names = append(names, p.Name)
	}
	return map[string]string{
		"-seed":                fmt.Sprint(m.Seed),
		"-algos":               strings.Join(m.Algorithms, ","),
		"the list of problems": strings.Join(names, ","),
	}
}

// fingerprint stands for the settings of the campaign and of its problems. Every stored run carries it.
func (m *manifest) fingerprint() string {
	h := sha256.New()
	fmt.Fprintf(h, "%q", m.settings())
	for _, p := range m.Problems {
		// The default folder is named by the fingerprint, and must be found again whichever encoding it began with.
		stable := maps.Clone(p.Settings)
		delete(stable, settings.EncodingKey)
		fmt.Fprintf(h, "%q", stable)
	}
	return hex.EncodeToString(h.Sum(nil)[:6])
}

// compare names what keeps the runs of m from serving for now.
func (m *manifest) compare(now *manifest) error {
	if err := settings.Compare(m.settings(), now.settings()); err != nil {
		return err
	}
	for i, p := range m.Problems[:min(len(m.Problems), len(now.Problems))] {
		if err := p.compare(now.Problems[i]); err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	return nil
}

func readManifest(dir string) (*manifest, error) {
	path := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s holds no campaign: %w", dir, err)
	}
	var m manifest
	err = json.Unmarshal(data, &m)
	switch {
	case m.Format == folderFormat && m.Version > folderVersion:
		return nil, fmt.Errorf("%s: format version %d needs a newer Wolfnet; this one reads up to version %d",
			path, m.Version, folderVersion)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	case m.Format != folderFormat:
		return nil, fmt.Errorf("%s is not a %s file", path, folderFormat)
	}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, errors.Unwrap(err)) // no option is at fault
	}
	return &m, nil
}

func (m *manifest) check() error {
	switch {
	case len(m.Problems) == 0:
		return option.Errorf("Campaign.Problems", "a campaign needs a problem")
	case len(m.Algorithms) == 0:
		return option.Errorf("Campaign.Algorithms", "a campaign needs an algorithm")
	case m.Runs < 1:
		return option.Errorf("Campaign.Runs", "a campaign needs a run")
	case m.Runs > maxRuns/len(m.Problems)/len(m.Algorithms):
		return option.Errorf("Campaign.Runs", "the campaign is past the limit of %d runs in all", maxRuns)
	case m.Shards < 0 || m.Shards > maxRuns:
		return option.Errorf("Campaign.Shards", "%d shards is outside the range 0 to %d", m.Shards, maxRuns)
	}
	return nil
}

// claim makes dir the folder of the campaign m, unless it holds other work.
func (m *manifest) claim(dir string) error {
	stored, err := readManifest(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Join(dir, "runs.csv")); err == nil {
			return option.Errorf("Campaign.Dir", "%s holds a runs.csv but no %s; use another folder", dir, manifestName)
		}
	case err != nil:
		return err
	default:
		if err := stored.compare(m); err != nil {
			return option.Errorf("Campaign.Dir", "%s holds another campaign: %w; use another folder", dir, err)
		}
		if m.Shards == 0 {
			m.Shards = stored.Shards
		}
	}
	if err := os.MkdirAll(filepath.Join(dir, journalFolder), 0o777); err != nil {
		return err
	}
	data, err := json.MarshalIndent(m, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, manifestName), append(data, '\n'))
}

// shardOf deals the runs out to n shards, counted from 1. The deal turns with each
// round, or with as many shards as algorithms one shard would get all the slow runs.
func (m *manifest) shardOf(j job, n int) int {
	i := (j.run*len(m.Problems)+j.problem)*len(m.Algorithms) + j.algorithm
	return (i+i/n)%n + 1
}
