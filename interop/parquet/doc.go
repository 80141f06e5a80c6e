// Package parquet lets package datasets read Apache Parquet files. It exports nothing, and is imported for that effect:
//
//	import _ "github.com/wolfnet-go/wolfnet/interop/parquet"
//
// Then datasets.Load, Open and Read, and the Read and Scan of an Encoder, tell Parquet by its content.
// A program without the import does not link the decoder. docs/reference/parquet.md says how each type is read.
package parquet

import "github.com/wolfnet-go/wolfnet/internal/records"

// The structures of the format and the encodings of its values come from parquet-go. Its own reader of files is not used,
// since that allocates whatever a damaged size asks for, and no program recovers from running out of memory.
//
//   - footer.go and thrift.go read the metadata;
//   - schema.go, types.go and hints.go give each column its declaration, and a conversion from convert*.go;
//   - table.go, column.go and page.go walk through the row groups and the pages;
//   - decompress.go and values*.go unpack a page, within the sizes that its header was allowed.

func init() { records.RegisterParquet(open) }
