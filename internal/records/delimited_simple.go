package records

import (
	"math/bits"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/celltext"
)

// Most lines of a long file have no quotes and no spaces. This file splits those, eight bytes at a time.

// appendEnds appends where each cell of a line ends, plus base.
// It is not ok if a cell might need trimming, unquoting or a check of its length.
func (s *splitter) appendEnds(ends []int32, text string, base int) (_ []int32, ok bool) {
	if len(s.sep) != 1 || s.sep == spaces || len(text) >= maxColumns || strings.IndexByte(text, '"') >= 0 {
		return ends, false
	}
	sep := s.sep[0]
	i := 0
	for ; i+wordBytes <= len(text); i += wordBytes {
		word := loadWord(text[i:])
		separators := bytesBelow(word^uint64(sep)*eachByte, 1)
		spacing := bytesBelow(word, ' '+1) &^ separators
		if word&highBits != 0 || spacing != 0 {
			return ends, false
		}
		for ; separators != 0; separators &= separators - 1 {
			ends = append(ends, int32(base+i+bits.TrailingZeros64(separators)/8))
		}
	}
	for ; i < len(text); i++ {
		switch {
		case text[i] == sep:
			ends = append(ends, int32(base+i))
		case text[i] <= ' ' || text[i] >= 0x80:
			return ends, false
		}
	}
	return append(ends, int32(base+len(text))), true
}

// splitSimple sets s.cells, if appendEnds can tell them.
func (s *splitter) splitSimple(text string) (ok bool) {
	s.ends, ok = s.appendEnds(s.ends[:0], text, 0)
	if !ok {
		return false
	}
	cells, start := s.cells, int32(0)
	for _, end := range s.ends {
		cells = append(cells, text[start:end])
		start = end + 1
	}
	s.cells = cells
	return true
}

// addSimple adds the next line to a batch, and reports whether it could. It takes only
// a line that Next would return as it stands, and leaves any other to that.
func (r *Reader) addSimple(b *Batch) (bool, error) {
	s, isDelimited := r.source.(*splitter)
	if !isDelimited || len(r.ahead) > 0 || r.numbers.mark == celltext.Comma {
		return false, nil
	}
	l, err := s.lines.next()
	if err != nil {
		return false, err
	}
	ends, ok := s.appendEnds(b.ends, l.text, len(b.text)+1)
	keepsSpelling := s.sep == "," || r.numbers.mark == celltext.Point && !strings.ContainsAny(l.text, ",'")
	if ok && keepsSpelling && len(ends)-len(b.ends) == r.width {
		first := l.text[:int(ends[len(b.ends)])-len(b.text)-1]
		if startsAsData(first) {
			b.ends = ends
			b.text = append(append(b.text, l.text...), ',')
			b.Lines = append(b.Lines, l.number)
			r.count++
			return true, nil
		}
	}
	s.lines.putBack(l)
	return false, nil
}

// startsAsData reports whether a row with the given first cell is surely no blank, comment, fence or total.
func startsAsData(first string) bool {
	return first != "" && first[0] != '#' && first[0] != '`' && !IsTotal(first)
}
