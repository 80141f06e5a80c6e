// Package atomicfile replaces files whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

// Write replaces the file at path with what fill writes. If anything fails, the
// previous file stays as it was. The new file has the permissions of the previous
// one, and its owner and group where the process may give them.
//
// A symbolic link is followed, even if its target does not exist yet.
// A stream (see [IsStream]) cannot be replaced, and is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	t, err := resolve(path)
	if err != nil {
		return describe(path, err)
	}
	if t.isStream() {
		return describe(path, writeStream(t, fill))
	}
	return describe(path, replace(t, fill))
}

// WriteBytes is Write for contents that are already in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Check reports whether a path from the command line can be written, and changes nothing.
// A descriptor must be one that the process was started with.
func Check(path string) error {
	t, err := resolve(path)
	if err != nil {
		return describe(path, err)
	}
	if t.descriptor != noDescriptor {
		return describe(path, checkInherited(t.descriptor))
	}
	if t.isStream() {
		return nil // opening a named pipe would wait for its reader, and closing it would end the reading
	}
	f, err := createTemporary(t)
	if err != nil {
		return describe(path, err)
	}
	discard(f)
	return nil
}

func writeStream(t target, fill func(io.Writer) error) error {
	f, err := t.openStream()
	if err != nil {
		return err
	}
	return errors.Join(fill(f), f.Close())
}

func replace(t target, fill func(io.Writer) error) error {
	f, err := createTemporary(t)
	if err != nil {
		return err
	}
	defer discard(f)

	w := bufio.NewWriter(f)
	if err := fill(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if t.exists() {
		copyAccess(f, t)
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if err := f.Close(); err != nil {
		return err
	}
	return retry(func() error { return commit(f, t.path) })
}

// retry makes an operation again for over half a second. On Windows, a rename fails while a virus scanner or a viewer has either file open.
func retry(operation func() error) error {
	err := operation()
	for wait := 5 * time.Millisecond; err != nil && wait < 500*time.Millisecond; wait *= 2 {
		time.Sleep(wait)
		err = operation()
	}
	return err
}

// describe names the user's path in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
