package export_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/wolfnet-go/wolfnet/trainers/export"
)

const cMain = `
#include <stdio.h>
#include "model.c"
int main(void)
{
	double in[WOLFNET_INPUTS], out[WOLFNET_OUTPUTS];
	while (fread(in, sizeof in, 1, stdin) == 1) {
		wolfnet_predict(in, out);
		fwrite(out, sizeof out, 1, stdout);
#ifdef COSTS
		double class = wolfnet_classify(in, out);
		fwrite(&class, sizeof class, 1, stdout);
#endif
	}
	return 0;
}
`

// program returns the path of one on the PATH, or skips the test.
func program(t *testing.T, name string) string {
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skip(err)
	}
	return path
}

func run(t *testing.T, dir string, input []byte, name string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(input), t.Output()
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return out
}

func save(dir, name string, data []byte) string {
	return must(name, os.WriteFile(filepath.Join(dir, name), data, 0o644))
}

func TestCompiledCAgreesWithPredict(t *testing.T) {
	t.Parallel()
	cc := program(t, "cc")
	dir := t.TempDir()
	save(dir, "main.c", []byte(cMain))
	for _, s := range samples() {
		save(dir, "model.c", s.write(export.C))
		width, macro := s.Outputs(), "-UCOSTS"
		if s.Costs() != nil {
			width, macro = width+1, "-DCOSTS"
		}
		run(t, dir, nil, cc, append(slices.Clip(strictFlags), macro, "-std=c99", "-o", "model", "main.c", "-lm")...)
		// Beyond the categories, and between two of them.
		for _, v := range []float64{-1, 1.5, 500} {
			s.rows = append(slices.Clip(s.rows), slices.Repeat([]float64{v}, len(s.rows[0])))
		}
		input := must(binary.Append(nil, binary.NativeEndian, slices.Concat(s.rows...)))
		got := make([]float64, len(s.rows)*width)
		must(binary.Decode(run(t, dir, input, filepath.Join(dir, "model")), binary.NativeEndian, got))
		for i := range s.rows {
			answer := got[i*width:][:width]
			if class := s.check(t, i, answer[:s.Outputs()], 1e-9); s.Costs() != nil && answer[width-1] != float64(class) {
				t.Errorf("%v: the class is %v, not %d", s.Network(), answer[width-1], class)
			}
		}
	}
}

// cppCaller has the declarations that the docs give.
const cppCaller = `
#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>
using namespace std;
#ifdef INCLUDED
#include "model.c"
#endif
extern "C" void wolfnet_predict(const double *in, double *out);
extern "C" int wolfnet_classify(const double *in, double *out);
int main()
{
	vector<double> in(100), out(100);
	wolfnet_predict(in.data(), out.data());
#ifdef COSTS
	wolfnet_classify(in.data(), out.data());
#endif
	return isnan(out[0]);
}
`

var strictFlags = []string{"-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Werror", "-O1"}

func TestEverySampleCompilesAsCPlusPlus(t *testing.T) {
	t.Parallel()
	cxx := program(t, "c++")
	dir := t.TempDir()
	for _, s := range samples() {
		run(t, dir, nil, cxx, append(slices.Clip(strictFlags), "-fsyntax-only", "-x", "c++", save(dir, "model.c", s.write(export.C)))...)
	}
}

func TestCPlusPlusLinksWithTheFileHoweverItIsCompiled(t *testing.T) {
	t.Parallel()
	cc, cxx := program(t, "cc"), program(t, "c++")
	dir := t.TempDir()
	compile := func(compiler string, args ...string) { run(t, dir, nil, compiler, slices.Concat(strictFlags, args)...) }
	save(dir, "main.cpp", []byte(cppCaller))
	costly := costlySamples()
	for macro, s := range map[string]sample{"-UCOSTS": samples()[1], "-DCOSTS": costly[len(costly)-1]} {
		save(dir, "model.c", s.write(export.C))
		compile(cc, "-c", "-o", "as_c.o", "model.c")
		compile(cxx, "-c", "-o", "as_cpp.o", "-x", "c++", "model.c")
		for _, model := range []string{"as_c.o", "as_cpp.o", "-DINCLUDED"} {
			compile(cxx, macro, "-o", "main", "main.cpp", model)
			run(t, dir, nil, filepath.Join(dir, "main"))
		}
	}
}
