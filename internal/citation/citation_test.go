package citation_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/citation"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

func TestEachPublishedAlgorithmIsCitedAsInItsDocComment(t *testing.T) {
	files, _ := filepath.Glob("../../metaheur/*.go")
	var source strings.Builder
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		source.WriteString(strings.ReplaceAll(string(text), "\n//\t", " "))
	}
	for _, info := range metaheur.Algorithms() {
		reference := citation.Of(info.Name)
		author, _, _ := strings.Cut(info.Source, " ")
		isPublished := strings.Contains(info.Source, " 20") || strings.Contains(info.Source, " 19")
		if isPublished && !strings.Contains(reference, author) || !strings.Contains(source.String(), reference) {
			t.Errorf("%s of %s is cited as %q", info.Name, info.Source, reference)
		}
	}
}
