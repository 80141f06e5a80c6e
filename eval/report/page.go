package report

import (
	_ "embed"
	"html/template"
	"io"
)

//go:embed page.html
var pageSource string

// A page is what report.html shows.
type page struct {
	document
	Groups  []figureGroup
	Command string
}

func (p page) write(w io.Writer) error {
	t, err := template.New("report").Parse(pageSource)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
