package trialfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/plural"
	"github.com/wolfnet-go/wolfnet/internal/records"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// syncEvery is the least time between two waits for the disk. A row that is written outlives the process without one.
const syncEvery = 250 * time.Millisecond

var errLocked = errors.New("another run is using this file of trials")

// A File is a table that one run has locked, and appends to.
type File struct {
	// Table is as the file was when it was opened. Its warnings grow.
	Table

	created bool
	file    *os.File
	info    fs.FileInfo // after the last write
	content []byte      // likewise
	synced  time.Time

	added []Row
	// ownFrom is where the added rows begin, or −1 once somebody else has changed the file.
	ownFrom int
}

// Open locks and reads the file at path, which it creates if need be. It changes nothing until a row is appended.
func Open(path string, c Columns) (*File, error) {
	if err := checkPath(path); err != nil {
		return nil, err
	}
	_, err := os.Lstat(path)
	f := &File{Table: Table{path: path}, created: errors.Is(err, fs.ErrNotExist)}
	if err := f.load(); err != nil {
		return nil, fileError(path, records.WithoutPath(err))
	}
	table, err := parse(path, f.content, c)
	if err != nil {
		return nil, errors.Join(err, f.release())
	}
	table.Warnings = warning.Join(table.Warnings, f.Warnings...)
	f.Table = *table
	f.ownFrom = f.wholeLength
	return f, nil
}

// load opens, locks and reads whichever file is now at the path.
func (f *File) load() (err error) {
	f.file, err = os.OpenFile(f.path, os.O_RDWR|os.O_CREATE|appendFlag, 0o666)
	if err != nil {
		return err
	}
	err = f.lockAndRead()
	if err != nil {
		_ = f.release() // nothing was written
	}
	return err
}

func (f *File) lockAndRead() error {
	err := lock(f.file)
	if errors.Is(err, errLocked) {
		return err
	}
	if err != nil {
		f.warn("cannot be locked (%w), so take care that only one run uses it", err)
	}
	f.info, err = f.file.Stat()
	if err != nil {
		return err
	}
	f.content, err = io.ReadAll(f.file)
	return err
}

func (f *File) warn(format string, args ...any) {
	f.Warnings = warning.Join(f.Warnings, warning.New(warning.Output, "%s %w", f.path, fmt.Errorf(format, args...)))
}

// release unlocks and closes the file, if it is open.
func (f *File) release() error {
	if f.file == nil {
		return nil
	}
	unlock(f.file)
	err := f.file.Close()
	f.file = nil
	return err
}

// Len returns the number of finished rows that were read or added.
func (f *File) Len() int { return len(f.Finished) + len(f.added) }

// Append adds finished rows in one write. After an error it must not be called again.
func (f *File) Append(rows ...Row) error {
	if f.hasChanged() {
		return f.reload(rows)
	}
	if err := f.write(rows); err != nil {
		lost := strings.TrimSpace(f.layout.formatRow(rows[len(rows)-1]))
		return fileError(f.path, fmt.Errorf("the trial %q could not be added: %w", lost, records.WithoutPath(err)))
	}
	f.added = append(f.added, rows...)
	return nil
}

// write leaves no part of a row behind if it fails.
func (f *File) write(rows []Row) (err error) {
	data := f.format(rows)
	if f.wholeLength < len(f.content) {
		if err := f.truncate(f.wholeLength); err != nil {
			return err
		}
	}
	if _, err := f.file.Write(data); err != nil {
		return errors.Join(err, f.truncate(f.wholeLength))
	}
	f.content = append(f.content, data...)
	f.wholeLength, f.hasHeader, f.lineIsOpen = len(f.content), true, false
	f.info, err = f.file.Stat()
	if err != nil || time.Since(f.synced) < syncEvery {
		return err
	}
	f.synced = time.Now()
	return f.file.Sync()
}

func (f *File) truncate(length int) (err error) {
	if err := f.file.Truncate(int64(length)); err != nil {
		return err
	}
	f.content, f.wholeLength = f.content[:length], length
	if _, err := f.file.Seek(0, io.SeekEnd); err != nil {
		return err
	}
	f.info, err = f.file.Stat()
	return err
}

// Withdraw takes the added rows out again, since they may be wrong. It returns a clause that says what has become of them.
func (f *File) Withdraw() string {
	if len(f.added) == 0 {
		return "no trial was added to " + f.path
	}
	trials := plural.Count(len(f.added), "trial")
	aside := f.path + ".suspect"
	if err := f.moveAddedRows(aside); err != nil {
		return fmt.Sprintf("remove the %s that this run added to %s (%v)", trials, f.path, err)
	}
	return fmt.Sprintf("%s is as it was, and %s has this run's %s too", f.path, aside, trials)
}

func (f *File) moveAddedRows(aside string) error {
	now, err := os.ReadFile(f.path)
	if err != nil || f.file == nil || f.ownFrom < 0 || !bytes.Equal(now, f.content) {
		return errors.New("it has been changed meanwhile")
	}
	if err := atomicfile.WriteBytes(aside, f.content); err != nil {
		return err
	}
	f.added = nil
	return f.truncate(f.ownFrom)
}

// Close puts back any rows that the file has lost, and unlocks it. A file that it created and that stayed empty is removed.
// It may be called again.
func (f *File) Close() error {
	if f.file == nil {
		return nil
	}
	if f.hasChanged() {
		if err := f.reload(nil); err != nil {
			return err
		}
	}
	if err := errors.Join(f.file.Sync(), f.release()); err != nil {
		return fileError(f.path, err)
	}
	if f.created && len(f.content) == 0 {
		_ = os.Remove(f.path) // an empty file does no harm
	}
	return nil
}
