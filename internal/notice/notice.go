// Package notice holds the first words of the warnings that the command leaves out where they do not apply.
package notice

const (
	// WarmUp is for the first rows of a series in new data. A forecast beyond those does not show their predictions.
	WarmUp = "the earlier values are not known"
	// DateOrder suggests a split by time. With a table of its own to test on, the user has made the split.
	DateOrder = "the rows are in the order of the dates"
)
