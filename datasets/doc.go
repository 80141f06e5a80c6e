// Package datasets reads tables and prepares them for training.
//
// Data passes through three types. A [Table] holds the columns of a file. A [Dataset]
// gives them roles, as inputs and targets of a [Task], and is split without copying cells.
// An [Encoder], learnt from training rows only, imputes, scales and encodes a row,
// and finds the same columns again in new data.
//
// An option that cannot be used is reported as an [*OptionError], and a cell or a row that
// cannot be used as a [*CellError]; find them with [errors.As]. Where a field of [Options]
// would settle a problem or overrule a guess, the error or the warning names it.
package datasets
