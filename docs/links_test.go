// Package docs_test checks the links of the project's pages.
package docs_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	repository = os.DirFS("..")

	codeBlock = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	link      = regexp.MustCompile(`\]\(([^)\s]+)\)|(?:href|src)="([^"]+)"`)
	pageName  = regexp.MustCompile(`\bdocs/[a-z/-]+\.md(?:#[\w-]+)?`)
	notInSlug = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(repository, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// prose returns a page without its blocks of code.
func prose(t *testing.T, page string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(read(t, page), "")
}

// anchors returns those that GitHub gives to a page's headings.
func anchors(t *testing.T, page string) (all []string) {
	t.Helper()
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		slug := strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		anchor := slug
		if seen[slug] > 0 {
			anchor += "-" + strconv.Itoa(seen[slug])
		}
		seen[slug]++
		all = append(all, anchor)
	}
	return all
}

// checkTarget checks a target that the file from names, as a path from dir.
func checkTarget(t *testing.T, from, dir, target string) {
	t.Helper()
	name, anchor, _ := strings.Cut(target, "#")
	file := from
	if name != "" {
		file = path.Join(dir, name)
	}
	if _, err := fs.Stat(repository, file); err != nil {
		t.Errorf("%s: %s names no file", from, target)
	} else if anchor != "" && !slices.Contains(anchors(t, file), anchor) {
		t.Errorf("%s: %s names no heading", from, target)
	}
}

func checkFile(t *testing.T, name string) {
	t.Helper()
	switch {
	case path.Ext(name) == ".md":
		for _, match := range link.FindAllStringSubmatch(prose(t, name), -1) {
			if target := match[1] + match[2]; !strings.Contains(target, "://") {
				checkTarget(t, name, path.Dir(name), target)
			}
		}
	case slices.Contains([]string{".go", ".py", ".hpp", ".cpp"}, path.Ext(name)) || path.Dir(name) == ".ci":
		for _, target := range pageName.FindAllString(read(t, name), -1) {
			checkTarget(t, name, ".", target)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	err := fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir():
			checkFile(t, name)
		case strings.HasPrefix(entry.Name(), ".") && name != "." && name != ".ci":
			return fs.SkipDir
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
