package trialfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/option"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// Editors and spreadsheets heed no lock. One that saves the file during a run drops the rows that came after it read them.

// hasChanged reports whether somebody else has written, replaced or removed the file.
func (f *File) hasChanged() bool {
	now, err := os.Stat(f.path)
	return err != nil || !os.SameFile(now, f.info) || now.Size() != f.info.Size() || !now.ModTime().Equal(f.info.ModTime())
}

// reload goes on with the file as it is now. It appends the known rows that this lacks, and the new ones.
func (f *File) reload(rows []Row) error {
	known := slices.Concat(f.Finished, f.added)
	f.added = append(f.added, rows...)
	err := f.reopen(known, rows)
	if err == nil {
		return nil
	}
	_ = f.release() // the rows are saved elsewhere
	return option.Errorf("Command.Trials", "%s was changed during the run, and cannot be added to: %w; %s",
		f.path, err, f.rescue(slices.Concat(known, rows)))
}

func (f *File) reopen(known, rows []Row) error {
	before := f.content
	if err := errors.Join(f.release(), f.load()); err != nil {
		return err
	}
	now := newReader(f.path, f.layout.columns)
	if err := now.read(f.content); err != nil {
		return err
	}
	if !bytes.Equal(f.content, before) {
		f.ownFrom = -1
	}
	f.state = now.state
	lost := lacking(known, now.Finished)
	if len(lost) > 0 {
		f.warn("was changed during the run, and had lost %s; the run has put back all that it knows", plural.Count(len(lost), "trial"))
	}
	if len(lost)+len(rows) == 0 {
		return nil
	}
	return f.write(slices.Concat(lost, rows))
}

// lacking returns those of the known rows whose points are not among the present ones, even with fewer digits.
func lacking(known, present []Row) []Row {
	const spreadsheetRounding = 1e-5 // as in 1.23457E-05
	present = slices.Clone(present)
	for _, tolerance := range []float64{0, spreadsheetRounding} {
		isClose := func(a, b float64) bool { return math.Abs(a-b) <= tolerance*math.Abs(a) }
		var unmatched []Row
		for _, row := range known {
			i := slices.IndexFunc(present, func(other Row) bool { return slices.EqualFunc(row.X, other.X, isClose) })
			if i < 0 {
				unmatched = append(unmatched, row)
				continue
			}
			present[i] = present[0]
			present = present[1:]
		}
		known = unmatched
	}
	return known
}

// rescue saves rows in a new file, and returns a clause that says where.
func (f *File) rescue(rows []Row) string {
	fresh := state{layout: newLayout(f.layout.columns, ",")}
	path := f.path + ".rescued"
	if err := atomicfile.WriteBytes(path, fresh.format(rows)); err != nil {
		return fmt.Sprintf("it may lack trials, which could not be saved elsewhere (%v)", err)
	}
	return "all the trials are in " + path
}
