package cli

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/wolfnet-go/wolfnet/eval/slurm"
	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/plural"
)

// submit hands the campaign to Slurm.
func (o *campaignOptions) submit(ctx context.Context) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return fmt.Errorf("-slurm needs Slurm: %w", err)
	}
	c := &o.campaign
	c.Shard = 1
	c.Shards = o.tasks
	out, err := filepath.Abs(c.Dir)
	if err != nil {
		return err
	}
	dir := filepath.Join(out, "slurm")
	self, err := readSelf()
	if err != nil {
		return err
	}
	// Each build has a path of its own, so that a later submission never replaces a program that tasks are running.
	sum := sha256.Sum256(self)
	program := filepath.Join(dir, fmt.Sprintf("bin-%x", sum[:6]), "train")
	flags := o.flags.given("slurm", "sbatch", "out")
	job := slurm.Job{
		Shard:   slices.Concat([]string{program, o.name}, flags, []string{"-out", out}),
		Merge:   []string{program, "merge", out},
		Tasks:   o.tasks,
		Dir:     dir,
		Options: o.sbatch,
	}
	if err := job.Validate(); err != nil {
		return err
	}
	if err := c.Prepare(); err != nil {
		return err
	}
	if err := install(program, self); err != nil {
		return err
	}
	arrayID, mergeID, err := job.Submit(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("Submitted array job %s with %s, and merge job %s. The report will be in %s\n",
		arrayID, plural.Count(o.tasks, "task"), mergeID, escape.Line(c.Dir))
	return nil
}

func readSelf() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// install puts a program where the nodes can reach it. Under go run, the original is gone before they start.
func install(path string, program []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if err := atomicfile.Update(path, program); err != nil {
		return err
	}
	if _, err := exec.LookPath(path); err == nil {
		return nil // it may be another user's, whose mode we cannot set
	}
	return os.Chmod(path, 0o755)
}
