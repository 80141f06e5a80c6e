package trialfile

import (
	"errors"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
)

// WritePending writes a header and a row without an outcome for each point, in UTF-8 and otherwise as the file would have them.
// If w is that file, as after a shell's >>, it writes just what continues it.
func (t *Table) WritePending(w io.Writer, points [][]float64) error {
	rows := make([]Row, len(points))
	for i, x := range points {
		rows[i].X = x
	}
	target := state{layout: t.layout}
	target.layout.encoding = unicode.UTF8
	if size, isOwn := t.sizeIfOwnFile(w); isOwn {
		if size != int64(t.wholeLength) {
			return fileError(t.path, errors.New("the last line seems cut off; remove it, or end it with a newline"))
		}
		target = t.state
	}
	_, err := w.Write(target.format(rows))
	return err
}

func (t *Table) sizeIfOwnFile(w io.Writer) (size int64, isOwn bool) {
	file, isFile := w.(*os.File)
	if !isFile {
		return 0, false
	}
	written, writtenErr := file.Stat()
	own, ownErr := os.Stat(t.path)
	if writtenErr != nil || ownErr != nil {
		return 0, false
	}
	return own.Size(), os.SameFile(written, own)
}
