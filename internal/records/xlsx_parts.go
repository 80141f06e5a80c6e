package records

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/wolfnet-go/wolfnet/internal/datetext"
)

// This file finds a sheet in the archive, and reads the settings that its cells refer to (ECMA-376, part 1, section 18).

// decodePart calls read on the XML of a part of the archive.
func decodePart(part *zip.File, read func(*xml.Decoder) error) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = charset.NewReaderLabel
	return read(decoder)
}

// findPart returns the part with the given name, which some writers spell in another case or with backslashes.
func (book workbook) findPart(name string) (*zip.File, error) {
	for _, part := range book.archive.File {
		if strings.EqualFold(strings.ReplaceAll(part.Name, `\`, "/"), name) {
			return part, nil
		}
	}
	return nil, fmt.Errorf("the workbook is damaged: it lacks %.60q", name)
}

// sheetPart returns the part that holds the cells of a sheet.
func (book workbook) sheetPart(name string) (*zip.File, error) {
	var id string
	for _, s := range book.WorkBook.Sheets.Sheet {
		if s.Name == name {
			id = s.ID
		}
	}
	var index struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	for _, part := range book.archive.File {
		if !strings.HasSuffix(path.Dir(strings.ReplaceAll(part.Name, `\`, "/")), "xl/_rels") {
			continue
		}
		err := decodePart(part, func(d *xml.Decoder) error { return d.Decode(&index) })
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the workbook is damaged: %w", err)
		}
	}
	for _, link := range index.Links {
		if link.ID != id {
			continue
		}
		target := strings.ReplaceAll(link.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		return book.findPart(target[1:])
	}
	return nil, errors.New("the workbook is damaged: it does not say where the sheet is")
}

// epoch returns the day from which the workbook counts its dates.
func (book workbook) epoch() datetext.Epoch {
	props, err := book.GetWorkbookProps()
	if err == nil && props.Date1904 != nil && *props.Date1904 {
		return datetext.Excel1904
	}
	return datetext.Excel1900
}

var (
	// formatText matches what a number format shows as it is, and its colours, locales and conditions.
	formatText = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)
	// formatDuration matches elapsed time, as in [h]:mm, which is an amount.
	formatDuration = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
)

// A numberFormat is what a cell's style makes of its number.
type numberFormat int

const (
	plainFormat numberFormat = iota
	dateFormat
	clockFormat // a time of day without its date
	durationFormat
)

// numberFormat returns that of the style with the given index.
func (book workbook) numberFormat(index int) numberFormat {
	style, err := book.GetStyle(index)
	if err != nil {
		return plainFormat
	}
	if style.CustomNumFmt != nil {
		return customFormat(*style.CustomNumFmt)
	}
	// The numbers are those of ECMA-376, part 1, 18.8.30. From 27 to 36 and 50 to 58 they are East Asian.
	switch id := style.NumFmt; {
	case 18 <= id && id <= 21:
		return clockFormat
	case 45 <= id && id <= 47:
		return durationFormat
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return dateFormat
	}
	return plainFormat
}

func customFormat(code string) numberFormat {
	fields := strings.ToLower(formatText.ReplaceAllString(code, ""))
	switch {
	case formatDuration.MatchString(code):
		return durationFormat
	case strings.ContainsAny(fields, "yd"):
		return dateFormat
	case strings.Contains(fields, "h"):
		return clockFormat
	case strings.Contains(fields, "m:s"):
		return durationFormat
	}
	return plainFormat
}
