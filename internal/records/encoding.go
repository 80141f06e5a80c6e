package records

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// The byte-order marks.
const (
	utf8Mark    = "\ufeff"
	utf16LEMark = "\xff\xfe"
	utf16BEMark = "\xfe\xff"
	utf32LEMark = "\xff\xfe\x00\x00"
	utf32BEMark = "\x00\x00\xfe\xff"
)

// dosEndOfFile is the Ctrl-Z with which old programs end a text file.
const dosEndOfFile = 0x1a

// decodeText returns r as UTF-8 if its first bytes, or else the name, give its encoding.
// Otherwise it returns r as it is.
func decodeText(r io.Reader, head, name string) (io.Reader, error) {
	switch {
	case strings.HasPrefix(head, utf8Mark):
		return r, nil
	case strings.HasPrefix(head, utf32LEMark), strings.HasPrefix(head, utf32BEMark):
		return nil, errors.New("this is UTF-32 text; save it as UTF-8")
	case utf16Name(head) != "":
		name = utf16Name(head)
	case name == "" && looksBinary(head):
		return nil, option.Messagef("this is not text, gzip or .xlsx; save it as CSV, or set Options.Encoding")
	case name == "":
		return r, nil
	}
	enc, err := findEncoding(name)
	if err != nil {
		return nil, err
	}
	if enc == unicode.UTF8 {
		return r, nil
	}
	return enc.NewDecoder().Reader(r), nil
}

// utf16Name returns the name of the kind of UTF-16 that a file begins in, or "" if it is none.
func utf16Name(head string) string {
	littleEndian, bigEndian := looksLikeUTF16(head)
	switch {
	case strings.HasPrefix(head, utf16LEMark), littleEndian:
		return "utf-16le"
	case strings.HasPrefix(head, utf16BEMark), bigEndian:
		return "utf-16be"
	}
	return ""
}

// looksLikeUTF16 recognises UTF-16 without a mark by the zero half of each ASCII character: "a,b" is
// 61 00 2c 00 62 00 in little-endian order. Over a quarter of the bytes must be zeros, all on the same side.
func looksLikeUTF16(head string) (littleEndian, bigEndian bool) {
	var zeros [2]int // at even and at odd offsets
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	littleEndian = zeros[0] == 0 && 4*zeros[1] > len(head)
	bigEndian = zeros[1] == 0 && 4*zeros[0] > len(head)
	return littleEndian, bigEndian
}

// looksBinary reports whether head has more than a few control characters, as a program or an image has.
// Some exports separate cells by the byte 1, so one of them must be a byte from 2 to 8.
func looksBinary(head string) bool {
	const maxControls = 3
	controls := 0
	telling := false
	for _, c := range []byte(head) {
		belowTab := 0 < c && c < '\t'
		aboveReturn := '\r' < c && c < dosEndOfFile
		if belowTab || aboveReturn {
			controls++
		}
		if belowTab && c != 1 {
			telling = true
		}
	}
	return controls > maxControls && telling
}

// findEncoding returns the encoding with the given WHATWG name.
func findEncoding(name string) (encoding.Encoding, error) {
	enc, err := htmlindex.Get(name)
	if err != nil {
		return nil, option.Errorf("Options.Encoding",
			"unknown Options.Encoding %.60q (try utf-8, windows-1250, latin1 or shift_jis)", name)
	}
	return enc, nil
}

// decodeLegacy converts a line that is not valid UTF-8 from enc or, if that fails, from Windows-1252.
func decodeLegacy(text string, enc encoding.Encoding) string {
	if enc != charmap.Windows1252 {
		if decoded, err := enc.NewDecoder().String(text); err == nil {
			return decoded
		}
	}
	// Byte by byte, since the rest of the line may well be UTF-8.
	var b strings.Builder
	for text != "" {
		c, size := utf8.DecodeRuneInString(text)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(text[0])
		}
		b.WriteRune(c)
		text = text[size:]
	}
	return b.String()
}

// isPlain reports whether text is ASCII that cleanText would not change.
func isPlain(text string) bool {
	if strings.IndexByte(text, 0) >= 0 || strings.IndexByte(text, dosEndOfFile) >= 0 {
		return false
	}
	const highBits = 0x8080808080808080
	var union uint64
	for ; len(text) >= 16; text = text[16:] {
		block := []byte(text[:16])
		union |= binary.LittleEndian.Uint64(block) | binary.LittleEndian.Uint64(block[8:])
	}
	for i := range len(text) {
		union |= uint64(text[i])
	}
	return union&highBits == 0
}

// cleanText gives one spelling to text that looks the same, such as ü as one character or as two.
func cleanText(text string) string {
	return norm.NFC.String(strings.Map(cleanRune, text))
}

// cleanRune returns the usual form of r, or -1 to drop it.
func cleanRune(r rune) rune {
	const (
		zeroWidthSpace = '\u200b'
		minusSign      = '\u2212'
	)
	switch r {
	case 0, dosEndOfFile, '\ufeff', zeroWidthSpace:
		return -1
	case minusSign:
		return '-'
	}
	fullWidthNumeral := '－' <= r && r <= '９' // the digits, and - . /
	fullWidthUpper := 'Ａ' <= r && r <= 'Ｚ'
	fullWidthLower := 'ａ' <= r && r <= 'ｚ'
	if fullWidthNumeral || fullWidthUpper || fullWidthLower {
		return width.LookupRune(r).Narrow()
	}
	return r
}
