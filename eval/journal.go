package eval

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// journalFolder holds one file for each process that has worked on a campaign, with
// one line for each run. No file has two writers, so shards need no locks, even over NFS.
const journalFolder = "journal"

// An entry is the stored form of a Record.
type entry struct {
	Campaign    string                 `json:"campaign"`
	Problem     string                 `json:"problem"`
	Algorithm   string                 `json:"algo"`
	Run         int                    `json:"run"`
	Seed        uint64                 `json:"seed"`
	Evaluations int                    `json:"evals"`
	Seconds     float64                `json:"seconds"`
	Best        anyFloat               `json:"best"`
	Score       anyFloat               `json:"score"`
	Feasible    bool                   `json:"feasible"`
	Train       map[Metric]anyFloat    `json:"train,omitempty"`
	Test        map[Metric]anyFloat    `json:"test,omitempty"`
	History     []metaheur.Improvement `json:"history,omitempty"`
	Failure     string                 `json:"failure,omitempty"`
}

// An anyFloat is stored as a string when it is NaN or infinite, which JSON's numbers cannot be.
type anyFloat float64

func (f anyFloat) MarshalJSON() ([]byte, error) {
	if v := float64(f); math.IsNaN(v) || math.IsInf(v, 0) {
		return json.Marshal(fmt.Sprint(v))
	}
	return json.Marshal(float64(f))
}

func (f *anyFloat) UnmarshalJSON(data []byte) error {
	v, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64)
	*f = anyFloat(v)
	return err
}

func convert[To, From ~float64](scores map[Metric]From) map[Metric]To {
	if scores == nil {
		return nil
	}
	converted := make(map[Metric]To, len(scores))
	for m, v := range scores {
		converted[m] = To(v)
	}
	return converted
}

// A journal appends runs to a file of its own, which it creates with the first.
type journal struct {
	dir, campaign string
	file          *os.File
	dirty         chan struct{}
	synced        chan error
}

// add hands a run to the operating system at once, so that it outlives the process.
// Waiting for the disk as well would hold up short runs, and is left to a goroutine.
func (j *journal) add(r Record) (err error) {
	if j.file == nil {
		if j.file, err = os.OpenFile(filepath.Join(j.dir, journalFolder, rand.Text()+".jsonl"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return err
		}
		j.dirty, j.synced = make(chan struct{}, 1), make(chan error)
		go func() {
			var err error
			for range j.dirty {
				err = errors.Join(err, j.file.Sync())
			}
			j.synced <- err
		}()
	}
	line, err := json.Marshal(entry{
		j.campaign, r.Problem, r.Algorithm, r.Run, r.Seed, r.Evaluations, r.Seconds, anyFloat(r.Best), anyFloat(r.Score),
		r.Feasible, convert[anyFloat](r.Train), convert[anyFloat](r.Test), r.History, r.Failure,
	})
	if err != nil {
		return err
	}
	_, err = j.file.Write(append(line, '\n'))
	select {
	case j.dirty <- struct{}{}:
	default:
	}
	return err
}

func (j *journal) close() error {
	if j.file == nil {
		return nil
	}
	close(j.dirty)
	return errors.Join(<-j.synced, j.file.Close())
}

// eachJournal calls visit with the name and the contents of each journal in a campaign's folder.
func eachJournal(dir string, visit func(name string, data []byte) error) error {
	files, err := os.ReadDir(filepath.Join(dir, journalFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, file := range files {
		if filepath.Ext(file.Name()) != ".jsonl" {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, journalFolder, file.Name()))
		if err == nil {
			err = visit(file.Name(), data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readJournals adds each planned run that dir holds, once. A line that a kill cut off counts as not run.
func (r *Results) readJournals(dir, campaign string) error {
	find, index := r.jobs(), map[job]int{}
	return eachJournal(dir, func(name string, data []byte) error {
		for line := range bytes.Lines(data) {
			var e entry
			if json.Unmarshal(line, &e) != nil {
				continue
			}
			if e.Campaign != campaign {
				return fmt.Errorf("%s holds runs of another campaign than %s describes", filepath.Join(dir, journalFolder, name), manifestName)
			}
			record := Record{
				e.Problem, e.Algorithm, e.Run, e.Seed, e.Evaluations, e.Seconds, float64(e.Best), float64(e.Score),
				e.Feasible, convert[float64](e.Train), convert[float64](e.Test), e.History, e.Failure,
			}
			j, planned := find(record)
			if i, seen := index[j]; planned && !seen {
				index[j], r.Records = len(r.Records), append(r.Records, record)
			} else if planned && r.Records[i].Failure != "" {
				r.Records[i] = record
			}
		}
		return nil
	})
}

// copyJournals copies each journal of from that dir lacks, or has less of.
func copyJournals(dir, from string) error {
	if err := os.MkdirAll(filepath.Join(dir, journalFolder), 0o777); err != nil {
		return err
	}
	return eachJournal(from, func(name string, data []byte) error {
		path := filepath.Join(dir, journalFolder, name)
		if info, err := os.Stat(path); err == nil && info.Size() >= int64(len(data)) {
			return nil
		}
		return atomicfile.WriteBytes(path, data)
	})
}
