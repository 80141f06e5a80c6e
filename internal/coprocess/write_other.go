//go:build !unix

package coprocess

import "io"

// writeNow returns all the data, since a write to a pipe may block here.
func writeNow(_ io.Writer, data []byte) (rest []byte) { return data }
