//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSubmittingAgainReplacesNoFile(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\necho 41\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	submit := func() map[string]os.FileInfo {
		mustRun(t, dir, "bench", "-funcs", "1", "-algos", "gwo", "-out", "out", "-slurm", "2")
		files := map[string]os.FileInfo{}
		err := filepath.Walk(filepath.Join(dir, "out"), func(path string, info os.FileInfo, err error) error {
			files[path] = info
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		return files
	}
	before := submit()
	for path, now := range submit() {
		if was := before[path]; !os.SameFile(was, now) || !was.ModTime().Equal(now.ModTime()) {
			t.Errorf("%s has changed", path)
		}
	}
}
