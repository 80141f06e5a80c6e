package datasets

import (
	"strings"
	"testing"
)

func TestZeroValuesGiveErrors(t *testing.T) {
	var (
		s Scanner
		e Encoder
		d Dataset
	)
	second := func(_ any, err error) error { return err }
	_, _, columnsErr := s.Columns([]string{"all"})
	_, _, splitErr := d.Split(0.5, 1)
	for name, err := range map[string]error{
		"Scanner.Next": s.Next(nil), "Scanner.Columns": columnsErr,
		"Encoder.Validate": e.Validate(), "Encoder.Align": second(e.Align(&d)), "Encoder.Continued": second(e.Continued(&d)),
		"Encoder.Match": second(e.Match(&Table{})), "Encoder.Scan": second(e.Scan(strings.NewReader("1\n"), "", Options{})),
		"Dataset.Split": splitErr, "Dataset.Folds": second(d.Folds(2, 1)),
		"Dataset.Subset": second(d.Subset([]int{0})), "Dataset.WithInputs": second(d.WithInputs([]string{"x"})),
	} {
		if err == nil {
			t.Errorf("%s gave no error", name)
		}
	}
	if s.Warnings() != nil || s.Text(0) != "" {
		t.Error("a zero Scanner has read something")
	}
}
