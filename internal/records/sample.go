package records

// The format, the separator, the start of the table and the decimal mark are all told from the top of a file.
const (
	sampleLines = 400               // from which the format and the separator are told
	sampleRows  = maxPreamble + 200 // from which the start of the table and the decimal mark are told
	sampleBytes = 1 << 20           // ends a sample of wide rows early
	minSample   = 8                 // rows or lines that a sample needs to show a pattern, however wide they are
)

// wantsMore reports whether a sample of n rows or lines and of size bytes should grow, given a limit to n.
func wantsMore(n, limit, size int) bool {
	largeEnough := size >= sampleBytes && n >= minSample
	return n < limit && !largeEnough
}
