//go:build !amd64 || purego

package numeric

func notBelow(x *[block]float64, pivot, sign float64) uint64 { return notBelowPortably(x, pivot, sign) }
