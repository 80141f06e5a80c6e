package parquet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// drain reads a file to its end. It fails the test for a panic, even one that was recovered from, and for a large allocation.
func drain(t *testing.T, data []byte) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	size := int64(len(data))
	chunks, err := open(io.NewSectionReader(bytes.NewReader(data), 0, size), records.NewBudget(size))
	for err == nil {
		var chunk []records.Cells
		chunk, err = chunks.Next()
		if slices.ContainsFunc(chunk, func(c records.Cells) bool { return c.Len() == 0 || c.Len() != chunk[0].Len() }) {
			t.Fatal("the columns of a chunk differ in length, or are empty")
		}
	}
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 512<<20 || strings.Contains(err.Error(), "runtime error") {
		t.Errorf("allocated %d bytes, and ended with: %v", allocated, err)
	}
}

func TestCutOffFiles(t *testing.T) {
	data := testFile("customers-snappy.parquet")
	for size := len(magic) + 1; size < len(data); size += 7 {
		_, err := readCells(bytes.NewReader(data[:size]))
		wantError(t, err, "cut off")
	}
}

// With checksums, a changed byte of the pages gives an error, or else makes no difference.
func TestDamagedPages(t *testing.T) {
	data := testFile("customers-checksums.parquet")
	want := fmt.Sprint(must(readCells(bytes.NewReader(data))))
	footer := len(data) - int(tailSize) - int(binary.LittleEndian.Uint32(data[len(data)-int(tailSize):]))
	for i := len(magic) + 1; i < footer; i += 11 {
		changed := slices.Clone(data)
		changed[i] ^= 0x04
		cells, err := readCells(bytes.NewReader(changed))
		if err != nil {
			wantError(t, err, "column ")
		} else if fmt.Sprint(cells) != want {
			t.Errorf("a change to byte %d gives other cells", i)
		}
	}
}

func TestSizesThatLie(t *testing.T) {
	huge := binary.AppendUvarint(nil, 1<<31-2)
	for _, footer := range [][]byte{
		append([]byte{0x29, 0xfc}, huge...), // a schema of that many elements
		bytes.Repeat([]byte{0xfc}, 1<<16),   // structures within structures
	} {
		data := slices.Concat([]byte(magic), footer, binary.LittleEndian.AppendUint32(nil, uint32(len(footer))), []byte(magic))
		drain(t, data)
		_, err := open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), records.NewBudget(0))
		wantError(t, err, "metadata are malformed")
	}
	_, err := decodeRuns(append(huge, 1), 1, 10)
	wantError(t, err, "header says")
	_, err = decodeDeltaIntegers(slices.Concat([]byte{0x80, 1, 4}, huge, []byte{0}), 8, 10)
	wantError(t, err, "header says")
}

func FuzzFile(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/*.parquet")) {
		if !strings.Contains(path, "bomb") {
			f.Add(testFile(filepath.Base(path)))
		}
	}
	f.Fuzz(drain)
}
