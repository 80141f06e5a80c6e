package eval

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// A journalFile is a journal as it was when it was read.
type journalFile struct {
	path    string
	size    int
	entries []entry
	// damage has an error for each line that holds no valid run.
	damage []error
}

// readJournals returns the journals of a campaign's folder, by file name.
func readJournals(dir string) (map[string]journalFile, error) {
	paths, err := filesIn(filepath.Join(dir, journalFolder), ".jsonl")
	if err != nil {
		return nil, err
	}
	journals := map[string]journalFile{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		journals[filepath.Base(path)] = parseJournal(path, data)
	}
	return journals, nil
}

func parseJournal(path string, data []byte) journalFile {
	j := journalFile{path: path, size: len(data)}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		e, err := parseEntry(line)
		switch {
		case err == nil:
			e.line = number
			j.entries = append(j.entries, e)
		case len(bytes.TrimSpace(line)) == 0:
		case !bytes.HasSuffix(line, []byte("\n")) && !json.Valid(line):
			// A kill cut the line off, or it is being written. Neither is damage.
		default:
			j.damage = append(j.damage, fmt.Errorf("line %d: %w", number, err))
		}
	}
	return j
}

func parseEntry(line []byte) (entry, error) {
	var e entry
	decodeErr := json.Unmarshal(line, &e)
	if decodeErr == nil && (e.isFilledIn() || e.isWrittenAs(line)) {
		return e, nil
	}
	if err := requireKeys(line, entryKeys, "history", historyKeys); err != nil {
		return entry{}, err
	}
	return e, decodeErr
}

// isFilledIn reports whether no required field of e is zero, as one would be if its key were missing. That is so for most runs.
func (e entry) isFilledIn() bool {
	hasZero := func(point metaheur.Improvement) bool { return point.Evaluations == 0 || point.Value == 0 }
	named := e.Campaign != "" && e.Problem != "" && e.Algorithm != "" && e.Run != 0 && e.Seed != 0
	measured := e.Evaluations != 0 && e.Seconds != 0 && e.Best != 0 && e.Score != 0 && e.Feasible
	return named && measured && !slices.ContainsFunc(e.History, hasZero)
}

// isWrittenAs reports whether a journal would write just this line for e. Such a line lacks no key,
// and to find that out costs a fraction of a search for the keys.
func (e entry) isWrittenAs(line []byte) bool {
	written, err := json.Marshal(e)
	return err == nil && bytes.Equal(written, bytes.TrimSpace(line))
}

// warnings names the first damaged line, and counts the rest.
func (j journalFile) warnings() []string {
	if len(j.damage) == 0 {
		return nil
	}
	text := fmt.Sprintf("%s, %v; a run on a damaged line counts as not made", j.path, j.damage[0])
	if len(j.damage) > 1 {
		text += fmt.Sprintf(", and the file has %s", plural.Count(len(j.damage), "such line"))
	}
	return []string{text}
}

// copyJournals copies each journal of other that f lacks, or has less of.
func (f *folder) copyJournals(other *folder) error {
	for name, j := range other.journals {
		if j.size <= f.journals[name].size {
			continue
		}
		data, err := os.ReadFile(j.path)
		if err != nil {
			return err
		}
		j.path = filepath.Join(f.dir, journalFolder, name)
		// A shard may be adding to the file, if both folders are one.
		if info, err := os.Stat(j.path); err != nil || info.Size() < int64(j.size) {
			if err := atomicfile.WriteBytes(j.path, data); err != nil {
				return err
			}
		}
		f.journals[name] = j
	}
	return nil
}
