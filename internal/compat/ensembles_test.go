//go:build compat

package compat

import (
	"bytes"
	"encoding/gob"
	"strings"
	"testing"
	"time"
)

// An ensemble's checkpoint holds its searches, and not the decisions between them. So every rule of model selection is checked here.
func TestReleasedEnsemblesGoOn(t *testing.T) {
	t.Parallel()
	if !released.hasFlag(t, "-ensemble") {
		return
	}
	for _, line := range []string{
		"-data iris",
		"-data cancer",
		"-data sine",
		"-data shop.csv -target kind",
		"-data shop.csv -target price",
		"-data shop.csv -target price -loss mae -l2 0.01 -seed 2",
		"-data long.csv -target price",
		"-data skewed.csv",
		"-data skewed.csv -group town",
		"-data series.csv -lags 12",
		"-data dated.csv -split time",
		"-data shop.csv -ensemble 3 -hidden 3 -algo gwo -pop 10 -evals 900",
		"-data shop.csv -ensemble 2 -net rbf -algo mrgwo -search neurons -evals 9000",
	} {
		inParallel(t, line, func(t *testing.T, dir string) {
			unbroken := released.fit(t, dir, line)
			if members := unbroken.report["ensemble"].(float64); members < 2 && unbroken.report["candidates"] == nil {
				t.Fatal("this case no longer trains an ensemble")
			}
			for _, share := range []float64{0.01, 0.5} {
				saved := stepEnsembleUntil(t, dir, line, share*evaluations(unbroken))
				checkAgedFileResumes(t, dir, line, agedEnsemble(t, saved), unbroken)
			}
		})
	}
}

// stepEnsembleUntil is stepUntil for an ensemble, and returns the text of its checkpoint.
func stepEnsembleUntil(t *testing.T, dir, line string, least float64) string {
	for done := 0.0; done < least; {
		report := parseJSON(t, released.run(t, dir, line+withCheckpoint+" -time 1ns -json"))
		if report["stop"] != "time" || report["evals"].(float64) <= done {
			t.Fatalf("the fit stopped for %v at %v evaluations, after %v", report["stop"], report["evals"], done)
		}
		done = report["evals"].(float64)
	}
	return readFile(t, dir, checkpointName)
}

// agedEnsemble returns the checkpoint of an ensemble with another running time.
func agedEnsemble(t *testing.T, file string) string {
	var stored struct {
		Elapsed time.Duration
		Slots   map[string]*struct {
			Settings, Problem map[string]string
			Body              []byte
		}
	}
	header, body, _ := strings.Cut(file, "\n")
	if err := gob.NewDecoder(strings.NewReader(body)).Decode(&stored); err != nil {
		t.Fatal(err)
	}
	stored.Elapsed = age
	var aged bytes.Buffer
	if err := gob.NewEncoder(&aged).Encode(stored); err != nil {
		t.Fatal(err)
	}
	return strings.Replace(header, checksum([]byte(body)), checksum(aged.Bytes()), 1) + "\n" + aged.String()
}
