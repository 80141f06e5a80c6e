//go:build !amd64 || purego

package records

var cutLine, scanDecimals = cutLinePortably, scanDecimalsPortably
