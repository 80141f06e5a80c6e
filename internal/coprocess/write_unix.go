//go:build unix

package coprocess

import (
	"io"
	"syscall"
)

// writeNow writes as much as a pipe has room for, and returns the rest.
func writeNow(pipe io.Writer, data []byte) (rest []byte) {
	file, isFile := pipe.(syscall.Conn)
	if !isFile {
		return data
	}
	raw, err := file.SyscallConn()
	if err != nil {
		return data
	}
	_ = raw.Write(func(fd uintptr) (done bool) { // after an error, all the data are the rest
		written, _ := syscall.Write(int(fd), data)
		data = data[max(written, 0):]
		return true
	})
	return data
}
