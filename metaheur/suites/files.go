package suites

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/numeric"
)

// cecFiles locates the official data of one CEC function.
type cecFiles struct {
	folder      string
	number, dim int
	// shiftPerDim is the layout of 2015: a shift file for each dimension, with
	// the parts end to end and not one on each line.
	shiftPerDim bool
}

func (c cecFiles) path(prefix string) string {
	return filepath.Join(c.folder, fmt.Sprintf("%s_%d_D%d.txt", prefix, c.number, c.dim))
}

func (c cecFiles) frames(n needs) ([]frame, error) {
	shifts, err := c.shifts(n.frames)
	if err != nil {
		return nil, err
	}
	frames := make([]frame, n.frames)
	for i := range frames {
		frames[i].shift = shifts[i]
	}
	if n.matrix {
		matrices, err := readRuns(c.path("M"), n.frames, c.dim*c.dim)
		if err != nil {
			return nil, err
		}
		for i := range frames {
			frames[i].matrix = matrices[i]
		}
	}
	if n.shuffle {
		if err := c.shuffle(frames); err != nil {
			return nil, err
		}
	}
	return frames, nil
}

// shuffle reorders each frame as the function's shuffle file says.
func (c cecFiles) shuffle(frames []frame) error {
	path := c.path("shuffle_data")
	shuffles, err := readRuns(path, len(frames), c.dim)
	if err != nil {
		return err
	}
	for i := range frames {
		order, ok := permutation(shuffles[i])
		if !ok {
			before := i * c.dim
			return fmt.Errorf("%s: numbers %d to %d are not a permutation of 1 to %d", path, before+1, before+c.dim, c.dim)
		}
		frames[i].reorder(order)
	}
	return nil
}

func (c cecFiles) shifts(count int) ([][]float64, error) {
	if c.shiftPerDim {
		return readRuns(c.path("shift_data"), count, c.dim)
	}
	path := filepath.Join(c.folder, fmt.Sprintf("shift_data_%d.txt", c.number))
	rows, err := readRows(path)
	if err != nil {
		return nil, err
	}
	if len(rows) < count {
		return nil, fmt.Errorf("%s is too short: it has %d of %d rows", path, len(rows), count)
	}
	for i, row := range rows[:count] {
		if len(row) < c.dim {
			return nil, fmt.Errorf("%s is too short: row %d has %d of %d numbers", path, i+1, len(row), c.dim)
		}
		rows[i] = row[:c.dim]
	}
	return rows[:count], nil
}

// permutation turns an ordering of 1 to n into indices.
func permutation(numbers []float64) (order []int, ok bool) {
	for i, v := range slices.Sorted(slices.Values(numbers)) {
		if v != float64(i+1) {
			return nil, false
		}
		order = append(order, int(numbers[i])-1)
	}
	return order, true
}

// readRuns returns the first count runs of length numbers in a file, whatever its lines.
func readRuns(path string, count, length int) ([][]float64, error) {
	rows, err := readRows(path)
	if err != nil {
		return nil, err
	}
	numbers := slices.Concat(rows...)
	if len(numbers) < count*length {
		return nil, fmt.Errorf("%s is too short: it has %d of %d numbers", path, len(numbers), count*length)
	}
	return slices.Collect(slices.Chunk(numbers[:count*length], length)), nil
}

// readRows returns the numbers on each line of a file that is not blank.
func readRows(path string) ([][]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var rows [][]float64
	withoutBOM := strings.TrimPrefix(string(text), "\ufeff")
	for i, line := range strings.Split(withoutBOM, "\n") {
		row, err := parseNumbers(strings.Fields(line))
		if err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", path, i+1, err)
		}
		if len(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func parseNumbers(fields []string) ([]float64, error) {
	numbers := make([]float64, len(fields))
	for i, field := range fields {
		v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !numeric.IsFinite(v) {
			return nil, fmt.Errorf("%.40q is not a finite number", field)
		}
		numbers[i] = v
	}
	return numbers, nil
}
