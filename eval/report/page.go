package report

import (
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/internal/page"
)

// page returns what report.html shows.
func (d document) page(figures []page.Section, command string) page.Page {
	tables := page.Section{ID: "tables", Title: "Tables", Notes: d.Notes}
	for _, t := range d.Tables {
		tables.Tables = append(tables.Tables, page.Table{Caption: t.Caption, Rows: t.Rows, Words: []int{nameColumn}, Footer: t.Footer})
	}
	sections := append(slices.Clip(figures), tables)
	if command != "" {
		sections = append(sections, page.Section{ID: "command", Title: "Command", Code: command})
	}
	verdict := slices.Concat(d.Verdict, d.Caveats)
	return page.Page{Title: "Comparison of algorithms", Subtitle: d.Design, Verdict: verdict, Sections: sections}
}
