// Package slurm submits the shards of a campaign as a Slurm job array, followed by a job that merges them.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/option"
)

// A Job is a campaign to submit. Its commands run in the current directory, which the nodes must share.
type Job struct {
	// Shard is the command for one slice. Each task runs it with -shard i/Tasks added,
	// and with -workers set to its CPUs unless the command has that flag.
	Shard []string
	// Merge runs when every task has ended, however it ended.
	Merge []string
	// Tasks is the number of shards.
	Tasks int
	// Dir receives the scripts and the logs.
	Dir string
	// Options are more arguments of sbatch, for both jobs. But --array only limits how many
	// tasks run at once, as in "1-8%2" or "%2"; --wait is for the merge job; and --quiet is dropped.
	Options []string
}

// Submit writes the scripts and submits them. It returns the ids of the array and of the merge job.
func (j Job) Submit(ctx context.Context) (array, merge string, err error) {
	if err := j.Validate(); err != nil {
		return "", "", err
	}
	forArray, forMerge, err := j.divideOptions()
	if err != nil {
		return "", "", err
	}
	array, err = j.submit(ctx, role{"shard", "%A_%a", "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"}, j.shardCommand(), forArray)
	if err != nil {
		return "", "", err
	}
	// After a cancelled task, a job that waits with afterok would wait for ever.
	// This comes after the user's options, and so overrides them.
	forMerge.args = append(forMerge.args, "--dependency=afterany:"+array)
	merge, err = j.submit(ctx, role{"merge", "%j", "$SLURM_JOB_ID"}, escape.Command(j.Merge), forMerge)
	if err != nil {
		return array, "", fmt.Errorf("the array is submitted as job %s; the merge job: %w", array, err)
	}
	return array, merge, nil
}

// Validate returns the error, if any, that Submit would give before it writes or submits anything.
func (j Job) Validate() error {
	switch {
	case len(j.Shard) == 0:
		return option.Errorf("Job.Shard", "a Slurm job needs a command for its shards")
	case len(j.Merge) == 0:
		return option.Errorf("Job.Merge", "a Slurm job needs a command that merges its shards")
	case j.Tasks < 1:
		return option.Errorf("Job.Tasks", "a Slurm job needs at least one task, and has %d", j.Tasks)
	}
	_, _, err := j.divideOptions()
	return err
}

// shardCommand returns the line of shell that each task of the array runs.
func (j Job) shardCommand() string {
	command := fmt.Sprintf(`%s -shard "$SLURM_ARRAY_TASK_ID/%d"`, escape.Command(j.Shard), j.Tasks)
	if !slices.Contains(j.Shard, "-workers") {
		// A task may see every core of its node, whatever it was given. Slurm sets the first
		// variable only for --cpus-per-task, and the second always: to the job's share of the node.
		command += ` -workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	}
	return command
}

// A role names one of the two jobs, and gives the id in its log's name as Slurm's pattern and in shell.
type role struct{ name, idPattern, idInShell string }

// submit hands one job to sbatch.
func (j Job) submit(ctx context.Context, r role, command string, s submission) (id string, err error) {
	dir, err := filepath.Abs(j.Dir)
	if err != nil {
		return "", err
	}
	output, redirection := r.log(dir)
	script := filepath.Join(dir, r.name+".sh")
	if err := writeScript(script, redirection, command); err != nil {
		return "", err
	}
	args := []string{"--parsable", "--job-name=wolfnet-" + r.name, "--output=" + output}
	args = append(args, s.args...)
	args = append(args, script)

	sbatch := exec.CommandContext(ctx, "sbatch", args...)
	sbatch.Env = s.env
	out, err := sbatch.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		if id, idErr := parseJobID(string(out)); idErr == nil { // it was accepted, so this is --wait
			return "", fmt.Errorf("waiting for job %s: %w", id, err)
		}
		return "", fmt.Errorf("sbatch: %w: %s", err, strings.TrimSpace(string(exit.Stderr)))
	}
	if err != nil {
		return "", fmt.Errorf("cannot submit to Slurm: %w", err)
	}
	return parseJobID(string(out))
}

// log returns the value of --output, and any lines of shell that it takes to get a log in dir.
func (r role) log(dir string) (output, redirection string) {
	start := filepath.Join(dir, r.name+"-")
	if !strings.Contains(start, `\`) {
		return strings.ReplaceAll(start, "%", "%%") + r.idPattern + ".log", ""
	}
	// Slurm fills in no id in a path with a backslash, so the script opens the log.
	// It leaves alone a stream that the user's own --output or --error has sent elsewhere.
	path := escape.Shell(start) + `"` + r.idInShell + `.log"`
	return "/dev/null", "[ /dev/stdout -ef /dev/null ] && exec >>" + path + "\n[ /dev/stderr -ef /dev/null ] && exec 2>&1\n"
}

// writeScript writes a script that runs the command in the current directory.
func writeScript(path, redirection, command string) error {
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	// With exec, Slurm's SIGTERM reaches the command itself.
	script := fmt.Sprintf("#!/bin/sh\n%scd %s || exit 1\nexec %s\n", redirection, escape.Shell(here), command)
	return atomicfile.Update(path, []byte(script))
}

// parseJobID reads sbatch's answer. The id is on the last line, and a cluster's name may follow it, as in "42;west".
func parseJobID(answer string) (string, error) {
	lines := strings.Split(strings.TrimSpace(answer), "\n")
	id, _, _ := strings.Cut(lines[len(lines)-1], ";")
	isNumber := id != "" && strings.Trim(id, "0123456789") == ""
	if !isNumber {
		return "", fmt.Errorf("sbatch answered %q, which is no job id", answer)
	}
	return id, nil
}
