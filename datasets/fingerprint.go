package datasets

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
)

// Fingerprint returns a SHA-256 hash, in hexadecimal, of the task and of the names, categories
// and cells of the columns in use, and of any weights, groups or order in time.
// It does not depend on the file's name or the platform.
// For what an earlier release made of the same table, see [Dataset.Former].
func (d *Dataset) Fingerprint() string {
	hash := sha256.New()
	w := hashWriter{bufio.NewWriter(hash)}
	w.text(d.task.String())
	w.number(uint64(d.Len()))
	w.fields(d.inputs, d.rows)
	w.fields(d.targets, d.rows)
	if d.units != nil {
		w.text(fmt.Sprint(d.sampling.ByTime))
		for _, r := range d.rows {
			w.number(uint64(d.units[r]))
		}
	}
	if d.Weighted() {
		w.text("weights")
		w.fields([]field{*d.weights}, d.rows)
	}
	_ = w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}

// A hashWriter writes each list and text after its length, so that different data give different bytes.
// It drops errors, since writing to a hash cannot fail.
type hashWriter struct{ *bufio.Writer }

func (w hashWriter) number(n uint64) {
	_, _ = w.Write(binary.LittleEndian.AppendUint64(w.AvailableBuffer(), n))
}

func (w hashWriter) text(s string) {
	w.number(uint64(len(s)))
	_, _ = w.WriteString(s)
}

func (w hashWriter) fields(fields []field, rows []int) {
	w.number(uint64(len(fields)))
	for _, f := range fields {
		w.text(f.Name)
		if f.dated != nil {
			w.text("dates")
		}
		w.number(uint64(len(f.Categories)))
		for _, category := range f.Categories {
			w.text(category)
		}
		for _, r := range rows {
			w.number(canonicalBits(f.Values[r]))
		}
	}
}

// canonicalBits gives all NaNs one pattern, and both zeros another.
func canonicalBits(v float64) uint64 {
	switch {
	case math.IsNaN(v):
		return math.MaxUint64
	case v == 0:
		return 0
	}
	return math.Float64bits(v)
}
