// Package datasets reads tables and prepares them for training.
//
// Data passes through three types. A [Table] holds the columns of a file. A [Dataset]
// gives them roles, as inputs and targets of a [Task], and is split without copying cells.
// An [Encoder], learnt from training rows only, imputes, scales and one-hot encodes a row,
// and finds the same columns again in new data.
//
// Error messages name the flag of the train command that settles the problem.
// Each such flag is a field of [Options].
package datasets
