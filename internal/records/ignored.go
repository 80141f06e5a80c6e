package records

import (
	"github.com/wolfnet-go/wolfnet/internal/celltext"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// noteIgnoredOptions warns of the options that the format of the file has no use for.
func (r *Reader) noteIgnoredOptions() {
	name := map[Format]string{
		Delimited: "delimited text", Workbook: "a workbook", ARFF: "ARFF", LIBSVM: "LIBSVM", JSONLines: "JSON Lines", Parquet: "Parquet",
	}[r.format]
	o := r.options
	if o.Sheet != "" && r.format != Workbook {
		r.notes.addf(warning.Ignored, "Options.Sheet has no effect on a file that is %s", name)
	}
	if o.Separator != "" && r.format != Delimited {
		r.notes.addf(warning.Ignored, "Options.Separator has no effect on a file that is %s", name)
	}
	if o.Encoding != "" && (r.format == Workbook || r.format == Parquet) {
		r.notes.addf(warning.Ignored, "Options.Encoding has no effect on a file that is %s", name)
	}
	if o.Skip > 0 && r.format == Parquet {
		r.notes.addf(warning.Ignored, "Options.Skip has no effect on a file that is %s", name)
	}
	if o.Decimal != celltext.UnknownMark && o.Decimal != celltext.Point && r.format.HasNames() {
		r.notes.addf(warning.Ignored, "Options.Decimal has no effect on a file that is %s", name)
	}
	if o.NoHeader && r.format.HasNames() {
		r.notes.addf(warning.Ignored, "Options.Header = NoHeader has no effect on a file that is %s", name)
	}
}
