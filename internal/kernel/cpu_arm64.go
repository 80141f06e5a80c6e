//go:build !purego

package kernel

// supported needs no check, since NEON is part of every arm64 CPU that Go runs on.
func supported() []table { return []table{neon} }
