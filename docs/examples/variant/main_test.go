package main

import (
	"os"
	"strings"
	"testing"
)

func TestTheGuidesShowTheseFiles(t *testing.T) {
	program, err := os.ReadFile("main.go")
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := strings.Cut(string(program), "\n") // without the package comment
	article, err := os.ReadFile("article.tex")
	if err != nil {
		t.Fatal(err)
	}
	for page, text := range map[string]string{"extending.md": code, "comparing.md": string(article)} {
		guide, err := os.ReadFile("../../" + page)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(string(guide), text) {
			t.Errorf("docs/%s does not show its file of this folder as it is", page)
		}
	}
}
