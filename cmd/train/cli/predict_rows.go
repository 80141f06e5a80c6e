package cli

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/numeric"
	"github.com/wolfnet-go/wolfnet/internal/parallel"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/trainers"
)

// A predictJob turns rows of data into rows of CSV.
type predictJob struct {
	model  *trainers.Model
	series *trainers.Forecaster // nil unless the model has lags
	rows   *datasets.Scanner    // nil for a forecast without data

	isReversed bool // the data run newest first, and are read from their end
	hasRegion  bool // rows are checked against it
	needsLags  bool // some columns are empty in a row of a series that lacks them
	groups     []columnGroup
	warnings   []warning.Warning // about those

	copied      []int // the places of the columns of -with
	copiedNames []string
}

// A rowBatch is some rows on their way from the data to the output.
type rowBatch struct {
	rows        int
	raw, actual []float64 // of one row after another; only a series has the targets
	copied      []string
	out         bytes.Buffer
	outside     []trainers.Extrapolation
	blank       int   // rows of a series that lack their lags, and so an interval and an explanation
	err         error // that ended it, which may be io.EOF
}

// writePredictions is a pipeline: while one core reads the next batches, the others predict the current ones.
func (job *predictJob) writePredictions(out io.Writer) (warnings []warning.Warning, err error) {
	w := csv.NewWriter(out)
	if err := w.WriteAll([][]string{job.header(job.copiedNames)}); err != nil {
		return nil, err
	}
	perRound := 4 * min(runtime.GOMAXPROCS(0), 8)
	if job.series != nil {
		perRound = 1 // each row needs the one before
	}
	current, next := make([]rowBatch, perRound), make([]rowBatch, perRound)
	more := job.fillAll(next)
	var doubts rowDoubts
	for {
		current, next = next, current
		parallel.Each(1+len(current), (1+len(current))*parallel.Grain, func(task int) {
			switch {
			case task > 0:
				job.predict(&current[task-1])
			case more:
				more = job.fillAll(next)
			}
		})
		for i := range current {
			b := &current[i]
			if _, err := b.out.WriteTo(out); err != nil { // the rows before a bad one still go out
				return nil, err
			}
			doubts.add(b)
			if errors.Is(b.err, io.EOF) {
				warnings = doubts.addTo(job.rows.Diagnostics(), job.model.Encoder())
				return append(warnings, warning.FromTexts(warning.Guess, job.series.Warnings())...), nil
			}
			if b.err != nil {
				return nil, b.err
			}
		}
	}
}

// fillAll fills the batches, and reports whether more rows may follow.
func (job *predictJob) fillAll(batches []rowBatch) (more bool) {
	for i := range batches {
		job.fill(&batches[i])
	}
	return batches[len(batches)-1].err == nil
}

// fill replaces the rows of b with the next ones.
func (job *predictJob) fill(b *rowBatch) {
	const fullCells, fullBytes = 1 << 14, 1 << 18
	width := len(job.model.Encoder().Inputs)
	most := 1 + fullCells/(width+job.model.Outputs()+len(job.copied))
	b.raw = numeric.Resize(b.raw, most*width)
	b.actual, b.copied = b.actual[:0], b.copied[:0]
	size := 0
	for b.rows = 0; b.rows < most && size < fullBytes; b.rows++ {
		b.err = job.rows.Next(b.raw[b.rows*width:])
		if b.err != nil {
			return
		}
		b.actual = append(b.actual, job.rows.Targets()...)
		for _, place := range job.copied {
			cell := escape.Cell(job.rows.Text(place))
			size += len(cell)
			b.copied = append(b.copied, cell)
		}
	}
}

// predict writes the predictions for the rows of b to its buffer.
func (job *predictJob) predict(b *rowBatch) {
	w := csv.NewWriter(&b.out)
	defer w.Flush()
	b.outside, b.blank = nil, 0
	if b.rows == 0 {
		return
	}
	width := len(job.model.Encoder().Inputs)
	x := mat.NewDense(b.rows, width, b.raw[:b.rows*width])
	p, err := job.answer(b, x)
	var groups []appendCells
	if err == nil {
		groups, err = job.computeGroups(b, x)
	}
	if err != nil {
		b.err = fmt.Errorf("a prediction failed: %w", err)
		return
	}
	copied := len(job.copied)
	var record []string
	for i, class := range p.classes {
		record = job.appendPrediction(record[:0], class, p.values.RawRowView(i))
		for _, appendGroup := range groups {
			record = appendGroup(record, i)
		}
		record = append(record, b.copied[i*copied:][:copied]...)
		_ = w.Write(record) // to memory
	}
}

// computeGroups finds the rows of b that are outside the training region, and the cells of the added columns.
func (job *predictJob) computeGroups(b *rowBatch, x *mat.Dense) (groups []appendCells, err error) {
	if job.hasRegion {
		b.outside, err = job.model.Outside(x)
		if err != nil {
			return nil, err
		}
	}
	if job.needsLags {
		b.noteBlanks(job.model.Encoder(), x)
	}
	for _, group := range job.groups {
		cells, err := group.compute(b, x)
		if err != nil {
			return nil, err
		}
		groups = append(groups, cells)
	}
	return groups, nil
}

// answers holds a class, or −1, for each row that has been answered, and its values.
type answers struct {
	classes []int
	values  *mat.Dense
}

// answer takes the rows of a series one at a time, and any others together, which is quicker.
func (job *predictJob) answer(b *rowBatch, raw *mat.Dense) (a answers, err error) {
	if job.series == nil {
		p, err := job.model.PredictMatrix(raw)
		if err != nil {
			return a, err
		}
		if p.Classes == nil {
			p.Classes = slices.Repeat([]int{-1}, b.rows)
		}
		return answers{p.Classes, p.Values}, nil
	}
	a.values = mat.NewDense(b.rows, job.model.Outputs(), nil)
	targets := len(job.model.Encoder().Targets)
	for i := range b.rows {
		class, err := job.series.Next(a.values.RawRowView(i), raw.RawRowView(i), b.actual[i*targets:][:targets])
		if err != nil {
			return a, err
		}
		a.classes = append(a.classes, class)
	}
	return a, nil
}

func (job *predictJob) appendPrediction(record []string, class int, values []float64) []string {
	if class >= 0 {
		record = append(record, escape.Cell(job.model.Encoder().Classes[class]))
	}
	for _, v := range values {
		record = append(record, strconv.FormatFloat(v, 'g', -1, 64))
	}
	return record
}

// header names the predictions, and then the other columns. A copy of the target is told from its prediction by a suffix.
func (job *predictJob) header(others []string) []string {
	enc := job.model.Encoder()
	var header []string
	for _, target := range enc.Targets {
		header = append(header, escape.Cell(target.Name))
	}
	for _, class := range enc.Classes {
		header = append(header, "score_"+class)
	}
	for _, group := range job.groups {
		for _, name := range group.names {
			header = append(header, escape.Cell(name))
		}
	}
	predictions := len(header)
	for _, name := range others {
		name = escape.Cell(name)
		if slices.Contains(header[:predictions], name) {
			name += "_actual"
		}
		header = append(header, name)
	}
	return header
}
