package parquet

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A decoder unpacks the pages of one file, within its budget.
type decoder struct {
	budget *records.Budget
	zstd   *zstd.Decoder // nil until it is needed
}

var errPageSize = errors.New("it does not have the size that its header gives")

// decompress returns the content of a page, which must have the given size. It never makes more than that.
func (d *decoder) decompress(codec format.CompressionCodec, src []byte, size int) ([]byte, error) {
	if size < 0 {
		return nil, errShortPage
	}
	if err := d.budget.SpendBytes(int64(size)); err != nil {
		return nil, err
	}
	var data []byte
	var err error
	switch {
	case size == 0:
	case codec == format.Uncompressed:
		data = src
	case codec == format.Snappy:
		data, err = decodeSnappy(src, size)
	case codec == format.Gzip:
		data, err = decodeGzip(src, size)
	case codec == format.Brotli:
		data, err = readExactly(brotli.NewReader(bytes.NewReader(src)), size)
	case codec == format.Zstd:
		data, err = d.decodeZstd(src, size)
	case codec == format.Lz4Raw:
		data, err = decodeLZ4(src, size)
	default:
		return nil, refusal(fmt.Sprintf("the compression %v is not supported; use Snappy, gzip, Zstandard, Brotli or LZ4_RAW", codec))
	}
	if err == nil && len(data) != size {
		err = errPageSize
	}
	if err != nil {
		return nil, fmt.Errorf("a page cannot be unpacked: %w", err)
	}
	return data, nil
}

func decodeSnappy(src []byte, size int) ([]byte, error) {
	claimed, err := snappy.DecodedLen(src)
	if err != nil || claimed != size {
		return nil, errPageSize
	}
	return snappy.Decode(nil, src)
}

func decodeGzip(src []byte, size int) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(src))
	if err != nil {
		return nil, err
	}
	return readExactly(r, size)
}

// readExactly reads up to a byte more than the size, so that a longer stream shows, and any checksum at the end is checked.
func readExactly(r io.Reader, size int) ([]byte, error) {
	return io.ReadAll(io.LimitReader(r, int64(size)+1))
}

func (d *decoder) decodeZstd(src []byte, size int) ([]byte, error) {
	if d.zstd == nil {
		var err error
		d.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
		if err != nil {
			return nil, err
		}
	}
	return d.zstd.DecodeAll(src, make([]byte, 0, size))
}

func decodeLZ4(src []byte, size int) ([]byte, error) {
	data := make([]byte, size)
	n, err := lz4.UncompressBlock(src, data)
	if err != nil {
		return nil, err
	}
	return data[:n], nil
}
