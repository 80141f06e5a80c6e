package plot

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// save draws a line under the given title, and returns the file's path and contents and the warnings.
func save(t *testing.T, title, name string) (path string, contents []byte, warnings []warning.Warning) {
	t.Helper()
	p := NewTitledPlot(title, 500, 250, Linear("x", 0, 1), Linear("y", 0, 1))
	p.Add(LineOf(0, ""), []float64{0, 1}, []float64{1, 0})
	path = filepath.Join(t.TempDir(), name)
	contents, warnings, err := p.Render(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, contents, 0o644); err != nil {
		t.Fatal(err)
	}
	return path, contents, warnings
}

// streams returns the compressed streams of a PDF, unpacked.
func streams(pdf []byte) (all [][]byte) {
	for part := range bytes.SplitSeq(pdf, []byte("\nstream\n")) {
		if r, err := zlib.NewReader(bytes.NewReader(part)); err == nil {
			data, _ := io.ReadAll(r)
			all = append(all, data)
		}
	}
	return all
}

// shownTexts returns the strings on the first page, read as the two-byte codes that the font declares.
func shownTexts(t *testing.T, pdf []byte) (texts []string) {
	if !bytes.Contains(pdf, []byte("/Encoding /Identity-H")) {
		t.Error("the font does not take two-byte codes")
	}
	unescape := strings.NewReplacer(`\\`, `\`, `\(`, "(", `\)`, ")", `\r`, "\r")
	for _, match := range regexp.MustCompile(`(?s)Td \((.*?)\) ?Tj`).FindAllSubmatch(streams(pdf)[0], -1) {
		var codes []uint16
		for pair := range slices.Chunk([]byte(unescape.Replace(string(match[1]))), 2) {
			codes = append(codes, binary.BigEndian.Uint16(append(pair, 0)))
		}
		texts = append(texts, string(utf16.Decode(codes)))
	}
	return texts
}

// hasGlyph looks r up in the PDF's table from codes to the glyphs of the embedded font.
func hasGlyph(pdf []byte, r rune) bool {
	const tableSize = 2 << 16
	for _, stream := range streams(pdf) {
		if len(stream) == tableSize {
			return binary.BigEndian.Uint16(stream[2*r:]) != 0
		}
	}
	return false
}

func TestPDFReadsBack(t *testing.T) {
	for title, want := range map[string]string{
		`café Łódź Ωμέγα Жизнь (m\s²)`: `café Łódź Ωμέγα Жизнь (m\s²)`,
		"cafe\u0301": "café",
		"a温度😀":       "a□□□",
	} {
		path, pdf, _ := save(t, title, "plot.pdf")
		if texts := shownTexts(t, pdf); !slices.Contains(texts, want) {
			t.Errorf("the page shows %q, want %q among them", texts, want)
		}
		for _, r := range want {
			if !hasGlyph(pdf, r) {
				t.Errorf("no glyph is embedded for %q", r)
			}
		}
		if len(pdf) > 40_000 {
			t.Errorf("one line and a title take %d bytes", len(pdf))
		}
		if _, err := exec.LookPath("pdftotext"); err != nil {
			continue
		}
		text, err := exec.Command("pdftotext", "-enc", "UTF-8", path, "-").CombinedOutput()
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("pdftotext reads %q (%v), want %q in it", text, err, want)
		}
	}
}

func TestTextThatCannotBeShownWarns(t *testing.T) {
	for _, name := range []string{"plot.pdf", "plot.png"} {
		for title, want := range map[string]string{"温度 温": `"温度"`, "גיל": `"גיל"`} {
			_, _, warnings := save(t, title, name)
			if len(warnings) != 1 || !strings.Contains(warnings[0].String(), want) || !strings.Contains(warnings[0].String(), ".svg") {
				t.Errorf("%s with the title %s warns %q", name, title, warnings)
			}
		}
		if _, _, warnings := save(t, "é Ł Ω Ж", name); len(warnings) > 0 {
			t.Errorf("%s warns %q", name, warnings)
		}
	}
	_, svg, warnings := save(t, "温度", "plot.svg")
	if len(warnings) > 0 || !bytes.Contains(svg, []byte("温度")) {
		t.Errorf("the SVG lacks its title, or warns %q", warnings)
	}
}
