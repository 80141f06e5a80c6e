package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/parquet-go/parquet-go/format"
)

var errShortPage = errors.New("a page does not hold what its header says")

// A page is a part of a column chunk, as it is stored.
type page struct {
	header format.PageHeader
	codec  format.CompressionCodec
	body   []byte
}

// A pageReader yields the pages of a column chunk.
type pageReader struct {
	file        *io.SectionReader
	codec       format.CompressionCodec
	offset, end int64
}

func newPageReader(file *io.SectionReader, meta *format.ColumnMetaData) (pageReader, error) {
	start := meta.DataPageOffset
	if 0 < meta.DictionaryPageOffset && meta.DictionaryPageOffset < start {
		start = meta.DictionaryPageOffset
	}
	if start < 0 || meta.TotalCompressedSize < 0 || meta.TotalCompressedSize > file.Size()-start {
		return pageReader{}, errors.New("its pages are outside the file")
	}
	return pageReader{file: file, codec: meta.Codec, offset: start, end: start + meta.TotalCompressedSize}, nil
}

// next returns a page. Rows are due whenever it is called, so the end of the chunk is an error.
func (r *pageReader) next() (page, error) {
	header, err := r.readHeader()
	if err != nil {
		return page{}, err
	}
	size := int64(header.CompressedPageSize)
	if size < 0 || size > r.end-r.offset {
		return page{}, errors.New("a page runs past the end of its column")
	}
	body, err := readAt(r.file, r.offset, size)
	if err != nil {
		return page{}, err
	}
	r.offset += size
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(body) {
		return page{}, errors.New("a page does not match its checksum")
	}
	return page{header: header, codec: r.codec, body: body}, nil
}

// readHeader tries ever longer parts of the file, since nothing gives the size of a header.
func (r *pageReader) readHeader() (format.PageHeader, error) {
	const usualSize, maxSize = 256, 16 << 20
	var header format.PageHeader
	left := r.end - r.offset
	for size := int64(usualSize); ; size *= 4 {
		data, err := readAt(r.file, r.offset, min(size, left))
		if err != nil {
			return header, err
		}
		n, err := unmarshal(data, &header)
		if !errors.Is(err, io.ErrUnexpectedEOF) {
			r.offset += int64(n)
			return header, err
		}
		if size >= min(left, maxSize) {
			return header, errors.New("its pages end before its rows do")
		}
	}
}

// pageParts are the contents of a data page, of either version.
type pageParts struct {
	rows     int
	levels   []byte // which rows are null, run-length encoded
	encoding format.Encoding
	values   []byte
}

// split decompresses a data page.
func (d *decoder) split(p page, nullable bool) (pageParts, error) {
	switch {
	case p.header.Type == format.DataPage && p.header.DataPageHeader.Valid:
		return d.splitV1(p, nullable)
	case p.header.Type == format.DataPageV2 && p.header.DataPageHeaderV2.Valid:
		return d.splitV2(p)
	}
	return pageParts{}, errThrift
}

// splitV1 reads a page whose levels are compressed with its values.
func (d *decoder) splitV1(p page, nullable bool) (parts pageParts, err error) {
	h := &p.header.DataPageHeader.V
	parts = pageParts{rows: int(h.NumValues), encoding: h.Encoding}
	parts.values, err = d.decompress(p.codec, p.body, int(p.header.UncompressedPageSize))
	if err != nil || !nullable {
		return parts, err
	}
	if h.DefinitionLevelEncoding != format.RLE {
		return parts, refusal(fmt.Sprintf("nulls in the encoding %v are not supported", h.DefinitionLevelEncoding))
	}
	parts.levels, parts.values, err = cutSized(parts.values)
	return parts, err
}

// splitV2 reads a page whose levels come before what is compressed.
func (d *decoder) splitV2(p page) (parts pageParts, err error) {
	h := &p.header.DataPageHeaderV2.V
	start := int(h.RepetitionLevelsByteLength)
	size := int(h.DefinitionLevelsByteLength)
	if start < 0 || size < 0 || size > len(p.body)-start {
		return parts, errShortPage
	}
	end := start + size
	codec := p.codec
	if h.IsCompressed.Valid && !h.IsCompressed.V {
		codec = format.Uncompressed
	}
	parts = pageParts{rows: int(h.NumValues), levels: p.body[start:end], encoding: h.Encoding}
	parts.values, err = d.decompress(codec, p.body[end:], int(p.header.UncompressedPageSize)-end)
	return parts, err
}

// cutSized splits off the bytes whose number the first four give.
func cutSized(data []byte) (part, rest []byte, err error) {
	if len(data) < 4 {
		return nil, nil, errShortPage
	}
	size := binary.LittleEndian.Uint32(data)
	data = data[4:]
	if int64(size) > int64(len(data)) {
		return nil, nil, errShortPage
	}
	return data[:size], data[size:], nil
}
