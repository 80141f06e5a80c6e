//go:build linux && !race

package cli

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func forever(start, text string) io.Reader {
	return io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat(text, 4096)})
}

// numberedRows repeats each of 1001 labels three times.
func numberedRows(format string) io.Reader {
	var b bytes.Buffer
	for i := range 3003 {
		fmt.Fprintf(&b, format, i%1001, i%2)
	}
	return &b
}

func gzipBomb(t *testing.T) io.Reader {
	var member bytes.Buffer
	z := gzip.NewWriter(&member)
	if _, err := io.CopyN(z, forever("", "1000000,2000000\n"), 1<<20); errors.Join(err, z.Close()) != nil {
		t.Fatal("cannot pack the rows")
	}
	return &endless{text: member.String()}
}

// workbookBomb declares a sheet of 10 GiB.
func workbookBomb(t *testing.T) io.Reader {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	if _, err := z.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", UncompressedSize64: 10 << 30}); errors.Join(err, z.Close()) != nil {
		t.Fatal("cannot pack the sheet")
	}
	return &b
}

func TestLimitsRefuseUnderAMemoryCap(t *testing.T) {
	for name, c := range map[string]struct {
		stdin       io.Reader
		flags, want string
	}{
		"columns":      {stdin: strings.NewReader(strings.Repeat("1,", 3_000_000)), want: "limit of 50000 columns"},
		"ARFF columns": {stdin: forever("@relation r\n", "@attribute a real\n"), want: "limit of 50000 columns"},
		"cell":         {stdin: forever("a,y\n\"", "1,p\n"), want: "limit of 128 KiB"},
		"line":         {stdin: forever("", "x"), want: "limit of 16 MiB"},
		"classes":      {stdin: numberedRows("%[2]d,c%[1]d\n"), want: "classes, past the limit of 1000"},
		"gzip":         {stdin: gzipBomb(t), want: "unpacked size is past the limit"},
		"xlsx":         {stdin: workbookBomb(t), want: "limit of 256 MiB"},
		"sparse ARFF":  {stdin: forever("@relation r\n"+strings.Repeat("@attribute a real\n", 20_000)+"@data\n", "{}\n"), want: "sparse rows is past the limit"},
		"weights":      {flags: "-data iris -hidden 5000,5000", want: "weights is past the limit"},
		"population":   {flags: "-data iris -pop 900000 -hidden 100", want: "limit"},
	} {
		t.Run(name, func(t *testing.T) {
			if c.stdin != nil {
				c.flags = "-data -"
			}
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			// The cap is on data, since the Go runtime reserves far more address space than it uses.
			cmd := exec.CommandContext(ctx, "sh", "-c", "ulimit -d 600000 && exec train -quiet "+c.flags)
			cmd.Stdin = c.stdin
			out, err := cmd.CombinedOutput()
			if exitStatus(err) < 1 || !bytes.Contains(out, []byte(c.want)) || bytes.Count(out, []byte("\n")) > 2 {
				t.Errorf("%v: %.500s\nwant a refusal with %q", err, out, c.want)
			}
		})
	}
}
