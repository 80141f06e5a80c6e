// Command bench times Wolfnet beside its peers, in the same run, and prints Markdown tables.
//
//	WOLFNET_DATA=folder go run ./bench [section ...]
//
// docs/performance.md lists the sections and what they need.
package main

import (
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/wolfnet-go/wolfnet/internal/kernel"
)

//go:embed peers
var peers embed.FS

// A lab is the scratch folder with the programs under test.
type lab struct {
	dir, data string
	repeats   int
	firstSeed int
}

var sections = []struct {
	name string
	run  func(*lab) error
}{
	{"gwo", (*lab).gwo},
	{"loss", (*lab).loss},
	{"cec", (*lab).cec},
	{"workers", (*lab).workers},
	{"campaign", (*lab).campaign},
	{"scale", (*lab).scale},
	{"read", (*lab).read},
	{"categories", (*lab).categories},
	{"local", (*lab).local},
	{"tables", (*lab).tables},
	{"league", (*lab).league},
	{"tuners", (*lab).tuners},
	{"select", (*lab).selection},
	{"designs", (*lab).designs},
	{"optimize", (*lab).optimize},
	{"intervals", (*lab).intervals},
	{"region", (*lab).region},
	{"whole", (*lab).whole},
	{"neurons", (*lab).neurons},
	{"noisy", (*lab).noisy},
	{"controller", (*lab).controller},
	{"command", (*lab).command},
	{"expensive", (*lab).expensive},
	{"hyperparameters", (*lab).hyperparameters},
	{"overhead", (*lab).overhead},
	{"fronts", (*lab).fronts},
	{"mogwo", (*lab).mogwo},
	{"forecasts", (*lab).forecasts},
	{"panel", (*lab).panel},
}

func main() {
	log.SetFlags(0)
	repeats := flag.Int("repeats", 5, "timings behind each median")
	firstSeed := flag.Int("seed", 1, "the first seed of the sections expensive, hyperparameters and overhead")
	flag.Parse()
	if err := run(flag.Args(), max(*repeats, 1), *firstSeed); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run(chosen []string, repeats, firstSeed int) (err error) {
	l := &lab{data: os.Getenv("WOLFNET_DATA"), repeats: repeats, firstSeed: firstSeed}
	if l.data == "" {
		return errors.New("set WOLFNET_DATA to the folder that holds data/, tables/, league/ and cec/")
	}
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return fmt.Errorf("unknown section %q; choose from %v", name, names)
		}
	}
	l.dir, err = os.MkdirTemp("", "wolfnet-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(l.dir)
	if err := os.CopyFS(l.dir, peers); err != nil {
		return err
	}
	if _, err := output("go", "build", "-o", l.path("train"), "github.com/wolfnet-go/wolfnet/cmd/train"); err != nil {
		return err
	}
	fmt.Println("Kernel:", kernel.Path())
	for _, s := range sections {
		if len(chosen) == 0 || slices.Contains(chosen, s.name) {
			fmt.Printf("\n## %s\n", s.name)
			if err := s.run(l); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

func (l *lab) path(name string) string  { return filepath.Join(l.dir, name) }
func (l *lab) table(name string) string { return filepath.Join(l.data, "data", name+".csv") }

// compile builds a C++ peer with the options that suit it best.
func (l *lab) compile(name string) (string, error) {
	_, err := output("g++", "-std=c++17", "-O3", "-march=native", "-ffast-math",
		"-o", l.path(name), l.path("peers/"+name+".cpp"), "-lpagmo", "-lboost_serialization")
	return l.path(name), err
}

// python returns the command for a peer script. Debian's packages belong to /usr/bin/python3.
func (l *lab) python(script string, args ...string) []string {
	interpreter := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3")
	// OpenBLAS is left to detect the CPU, in case the environment pins it to an older one.
	unpinned := []string{"env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE"}
	return slices.Concat(unpinned, []string{interpreter, l.path("peers/" + script)}, args)
}

// serialPython is python with one thread for BLAS and OpenMP.
func (l *lab) serialPython(script string, args ...string) []string {
	return slices.Concat([]string{"env", "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1"}, l.python(script, args...))
}

func output(command ...string) ([]byte, error) {
	return outputOf(exec.Command(command[0], command[1:]...))
}

func outputOf(cmd *exec.Cmd) ([]byte, error) {
	out, err := cmd.Output()
	exit, failed := errors.AsType[*exec.ExitError](err)
	if failed {
		err = fmt.Errorf("%s: %w\n%s", cmd, err, exit.Stderr)
	}
	return out, err
}

// A reading is what one run of a program reported, with the keys of train -json, and what it cost.
type reading struct {
	Seconds, Best   float64
	Evals, Params   int
	Features        int
	Selected        []string
	Train, Test     map[string]float64
	wall, megabytes float64
	cpu, system     float64 // seconds in user mode, and in the kernel
}

// measure runs a command under GNU time.
func (l *lab) measure(command ...string) (r reading, err error) {
	timed := exec.Command("time", slices.Concat([]string{"-f", "%M", "-o", l.path("usage")}, command)...)
	began := time.Now()
	out, err := outputOf(timed)
	r.wall = time.Since(began).Seconds()
	if err != nil {
		return r, err
	}
	r.cpu = timed.ProcessState.UserTime().Seconds()
	r.system = timed.ProcessState.SystemTime().Seconds()
	usage, err := os.ReadFile(l.path("usage"))
	if err != nil {
		return r, err
	}
	var kibibytes float64
	if _, err := fmt.Sscan(string(usage), &kibibytes); err != nil {
		return r, err
	}
	r.megabytes = kibibytes * 1024e-6
	if len(out) > 0 && out[0] == '{' {
		err = json.Unmarshal(out, &r)
	}
	return r, err
}

// timeInTurn runs the commands in turn, again and again, so that all meet the same
// load on the machine. Each is given the number of the round as its last argument.
func (l *lab) timeInTurn(commands ...[]string) ([][]reading, error) {
	readings := make([][]reading, len(commands))
	for round := 1; round <= l.repeats; round++ {
		for i, command := range commands {
			r, err := l.measure(append(slices.Clone(command), fmt.Sprint(round))...)
			if err != nil {
				return nil, err
			}
			readings[i] = append(readings[i], r)
		}
	}
	return readings, nil
}

// train returns a command that ends in -seed, for timeInTurn to complete.
func (l *lab) train(data, flags string) []string {
	command := []string{l.path("train"), "-json", "-quiet", "-data", data}
	command = append(command, strings.Fields(flags)...)
	return append(command, "-seed")
}

func median[T any](items []T, value func(T) float64) float64 {
	var v []float64
	for _, item := range items {
		v = append(v, value(item))
	}
	slices.Sort(v)
	return (v[len(v)/2] + v[(len(v)-1)/2]) / 2
}

func itself(v float64) float64    { return v }
func seconds(r reading) float64   { return r.Seconds }
func perEval(r reading) float64   { return r.Seconds / float64(r.Evals) }
func wall(r reading) float64      { return r.wall }
func megabytes(r reading) float64 { return r.megabytes }

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
