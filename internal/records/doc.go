// Package records turns the bytes of a table into records: rows of text cells, all of one width.
//
// A [Reader] tells the format from the content. It reads delimited text, ARFF, LIBSVM, JSON Lines, Parquet and .xlsx
// workbooks, gzipped or not, and works in layers:
//
//   - open.go and encoding.go undo gzip and the text encoding, and lines.go cuts the text into clean lines;
//   - a rowSource yields the rows of one format, of any width: delimited.go, arff*.go, libsvm*.go, json*.go and xlsx*.go;
//   - chunks.go is the rowSource of a table that is stored by columns, and parquet.go finds the decoder of Parquet;
//   - preamble.go and footer.go drop the titles, units and totals around the table;
//   - reader.go brings the rows to one width, and numbers.go respells their numbers as Go does;
//   - batch.go holds many rows, and converts their numbers a column at a time.
//
// A [Text] gives the rows of delimited text as they are, to a caller that knows its columns.
//
// A new format is a rowSource, and a case in open.go that recognises it.
//
// What the cells mean, and whether the first record holds names, is for package datasets to decide.
// A bad option is an [option.Error], and a row that cannot be read is a [RowError].
package records
