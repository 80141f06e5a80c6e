package page

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
)

// Save writes each figure to the folder plots of dir, and then the page to report.html. Each file is replaced whole or not at all.
// Figures that the page there offered, and this one lacks, are removed, or they could be taken for this one's.
func (p Page) Save(dir string) error {
	path, plots := filepath.Join(dir, "report.html"), filepath.Join(dir, "plots")
	if err := os.MkdirAll(plots, 0o777); err != nil {
		return err
	}
	outdated := offeredIn(path)
	for _, s := range p.Sections {
		for _, f := range s.Figures {
			for _, file := range f.Files {
				name := f.Name + "." + file.Extension
				delete(outdated, name)
				if err := atomicfile.WriteBytes(filepath.Join(plots, name), file.Data); err != nil {
					return err
				}
			}
		}
	}
	if err := atomicfile.Write(path, p.Write); err != nil {
		return err
	}
	for name := range outdated {
		if err := os.Remove(filepath.Join(plots, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

var offer = regexp.MustCompile(`<a download="([a-z0-9-]+\.(?:svg|pdf))" href="data:`)

// offeredIn returns the names of the files that the page at path offers, if there is such a page.
func offeredIn(path string) map[string]bool {
	if atomicfile.IsStream(path) {
		return nil
	}
	text, _ := os.ReadFile(path)
	names := map[string]bool{}
	for _, match := range offer.FindAllSubmatch(text, -1) {
		names[string(match[1])] = true
	}
	return names
}
