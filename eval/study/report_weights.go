package study

// This file words the captions of a study whose rows have weights. A second table may lack those of the training rows.

// weightedRows names the shown rows, for a figure that weights them.
func (r *report) weightedRows() string {
	if r.shown[0].rows.Weighted() {
		return "weighted " + r.shownRows()
	}
	return r.shownRows()
}

// unweightedNote ends the caption of a figure that does not. It is empty if the shown rows have no weights.
func (r *report) unweightedNote() string {
	if r.shown[0].rows.Weighted() {
		return " Each row counts once here, whatever its weight."
	}
	return ""
}
