package cli

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/internal/warning"
)

// An output is a file that the command will write. Its path is empty if its flag was not given.
type output struct {
	path   string
	format format
	// renews is the input that this output is a later version of, and so may replace.
	renews *input
}

// An input is a file that the command reads.
type input struct {
	// info is nil if there is nothing to lose: no such file, or a pipe or device.
	info fs.FileInfo
}

func fileInput(path string) *input { return newInput(os.Stat(path)) }

// dataInput is fileInput for -data, where - is standard input.
func dataInput(path string) *input {
	if path == "-" {
		return newInput(os.Stdin.Stat())
	}
	return fileInput(path)
}

func newInput(info fs.FileInfo, err error) *input {
	if err != nil || !info.Mode().IsRegular() {
		return &input{}
	}
	return &input{info: info}
}

// pageOutput returns the output of -report, which names a page or a folder for one. It makes the folder.
func pageOutput(path string) (output, error) {
	if !isFolder(path) {
		return output{path: path, format: formatHTML}, nil
	}
	return output{path: filepath.Join(path, "report.html"), format: formatHTML}, os.MkdirAll(path, 0o777)
}

// writePage writes the page of -report, if there is one: to a folder with its figures, or else to one file.
func writePage(path string, toFolder func(dir string) error, toFile func(io.Writer) error) error {
	switch {
	case path == "":
		return nil
	case isFolder(path):
		return toFolder(path)
	}
	return atomicfile.Write(path, toFile)
}

// checkOutputs finds out before any work whether the outputs can be written, and would destroy
// no input and not one another. It returns a warning for each name that suggests the wrong format.
func checkOutputs(inputs []*input, outputs ...output) (warnings []warning.Warning, err error) {
	var earlier []output
	for _, out := range outputs {
		if out.path == "" {
			continue
		}
		if err := out.checkName(); err != nil {
			return nil, err
		}
		if err := out.checkAgainstOutputs(earlier); err != nil {
			return nil, err
		}
		if err := out.checkAgainstInputs(inputs); err != nil {
			return nil, err
		}
		if err := atomicfile.Check(out.path); err != nil {
			return nil, err
		}
		warnings = append(warnings, out.misleadingName()...)
		earlier = append(earlier, out)
	}
	return warnings, nil
}

// checkName refuses the name that other programs take for standard output.
func (out output) checkName() error {
	if out.path == "-" {
		return usagef("- does not stand for standard output here; name a file or a stream, such as ./- or /dev/stdout")
	}
	return nil
}

func (out output) checkAgainstOutputs(others []output) error {
	for _, other := range others {
		// A stream takes one output after the other.
		bothStreams := atomicfile.IsStream(out.path) && atomicfile.IsStream(other.path)
		switch {
		case bothStreams, other.path == "":
		case out.path == other.path:
			return usagef("%s is named for two outputs", out.path)
		case atomicfile.SameFile(out.path, other.path):
			return usagef("%s is named for two outputs, once as %s", other.path, out.path)
		}
	}
	return nil
}

func (out output) checkAgainstInputs(inputs []*input) error {
	info, err := os.Stat(out.path)
	if err != nil {
		return nil // no file, so no input
	}
	for _, in := range inputs {
		// A stream would add to the old version, not replace it.
		renewed := in == out.renews && !atomicfile.IsStream(out.path)
		if os.SameFile(in.info, info) && !renewed {
			return usagef("%s is an input, and would be overwritten", out.path)
		}
	}
	return nil
}

// misleadingName returns a warning if the extension promises another format than the output has.
func (out output) misleadingName() []warning.Warning {
	promised, ok := promisedFormat(out.path)
	if !ok || promised == out.format || atomicfile.IsStream(out.path) {
		return nil
	}
	return []warning.Warning{warning.New(warning.Output, "%s will hold %s, although its name suggests %s", out.path, out.format, promised)}
}
