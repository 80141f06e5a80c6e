//go:build purego || !amd64

package kernel

func supported() []table { return nil }
