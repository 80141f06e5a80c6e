//go:build compat

package compat

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

// With objectiveWord as its first argument, the test binary is a program for train minimize.
const objectiveWord = "serve-objective"

// The files that steer and record that program, in its folder.
const limitFile, answersFile = "limit", "answers"

// serveObjective answers points of three coordinates with a value and a constraint. A fourth number seeds some noise.
// It adds a byte to answersFile for each answer, and fails after as many as limitFile says.
func serveObjective() {
	text, _ := os.ReadFile(limitFile)
	limit, noLimit := strconv.Atoi(string(text))
	log, err := os.OpenFile(answersFile, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	if err != nil {
		panic(err)
	}
	lines := bufio.NewScanner(os.Stdin)
	for answers := 0; lines.Scan(); answers++ {
		if noLimit == nil && answers == limit {
			os.Exit(1)
		}
		var a, b, c float64
		var seed uint64
		words, _ := fmt.Sscan(lines.Text(), &a, &b, &c, &seed)
		value := (a-1)*(a-1) + 3*(b+a)*(b+a) + c*c
		if words == 4 {
			value += a * rand.New(rand.NewPCG(seed, 0)).NormFloat64()
		}
		fmt.Fprint(log, ".")
		fmt.Println(value, 0.5-c)
	}
}

// minimize returns the report of a search, and the number of answers that it took.
func (c command) minimize(t *testing.T, dir, line string) (report object, answers int) {
	t.Helper()
	writeFile(t, dir, answersFile, "")
	report = parseJSON(t, c.run(t, dir, line))
	return report, len(readFile(t, dir, answersFile))
}

func TestReleasedMinimizationsGoOn(t *testing.T) {
	t.Parallel()
	if !strings.Contains(released.run(t, "", "-help"), "train minimize") {
		return
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, flags := range []string{
		"",
		"-integer 2",
		"-evals 40", // the default for so few has changed, but not in a checkpoint
		"-evals 40 -integer 2",
		"-maximize -start 1,1,1",
		"-algo clbgwo+cmaes -pop 10",
		"-episodes 2",
		"-episodes 1 -algo crfmnes",
		"-episodes 3 -algo pgpe",
		"-episodes 2 -algo de -pop 10",
	} {
		inParallel(t, flags, func(t *testing.T, dir string) {
			if !strings.Contains(flags, "-evals") {
				flags += " -evals 500"
			}
			search := "minimize -lower -5 -upper 5 -dim 3 -constraints 1 -workers 1 -json " + flags
			program := " -- " + self + " " + objectiveWord
			want, allAnswers := released.minimize(t, dir, search+program)

			stored := allAnswers/2 + 1 // so that it is within a step
			writeFile(t, dir, limitFile, strconv.Itoa(stored))
			if _, err := released.try(t, dir, search+withCheckpoint+program); err == nil {
				t.Fatal("the run did not stop halfway")
			}
			removeFile(t, dir, limitFile)

			got, answers := current.minimize(t, dir, search+withCheckpoint+program)
			checkKeysKept(t, got, want, []string{".best", ".x[]"})
			if d := firstDifference("report", got, want); d != "" {
				t.Error(d)
			}
			// A point that comes up again is looked up, so there may be fewer.
			if answers == 0 || answers > allAnswers-stored {
				t.Errorf("the run took %d more answers, after %d of %d", answers, stored, allAnswers)
			}
		})
	}
}
