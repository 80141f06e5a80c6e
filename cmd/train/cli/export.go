package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/atomicfile"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/export"
	"github.com/wolfnet-go/wolfnet/trainers/onnx"
)

const exportExamples = `
Write a saved model in another form, chosen by the extension.

  train export -model model.json -out model.txt     the equation, in the data's names and units
  train export -model model.json -out model.xlsx    a workbook: type the inputs, read the prediction
  train export -model model.json -out model.c       one C function that needs only libm
  train export -model model.json -out model.onnx    a graph for ONNX runtimes
  train export -model model.json -out sets.svg      the membership functions of a TSK system (.svg, .png or .pdf)
`

var exporters = map[format]func(io.Writer, *trainers.Model) error{
	formatC: export.C, formatONNX: onnx.Write, formatText: export.Text, formatXLSX: export.Workbook,
}

func exportModel(args []string) error {
	var modelPath, out string
	f := newFlagSet(exportExamples)
	f.group("Flags")
	f.add("model", "`FILE` a model saved with -out", text(&modelPath))
	f.add("out", "`FILE` what to write", text(&out))
	if _, err := f.parse(args, 0); err != nil {
		return err
	}
	if modelPath == "" || out == "" {
		return usagef("export needs -model and -out")
	}
	target := output{path: out, format: exportFormat(out)}
	warnings, err := checkOutputs([]*input{fileInput(modelPath)}, target)
	if err != nil {
		return err
	}
	model, err := loadTableModel(modelPath, fmt.Sprintf("no export can hold: %s would lack its seasons and Theta", out))
	if err != nil {
		return err
	}
	warn(warnings...)
	write, ok := exporters[target.format]
	if !ok {
		sets := drawSets(model, out)
		warn(sets.warnings...)
		return sets.save()
	}
	err = atomicfile.Write(out, func(w io.Writer) error { return write(w, model) })
	if err == nil && target.format == formatONNX {
		warn(onnx.Warnings(model)...)
	}
	return err
}

// exportFormat returns the format that export writes under the given name.
func exportFormat(path string) format {
	if strings.EqualFold(filepath.Ext(path), ".txt") {
		return formatText
	}
	promised, _ := promisedFormat(path)
	switch promised {
	case formatC, formatXLSX, formatSVG, formatPNG, formatPDF:
		return promised
	default:
		return formatONNX
	}
}
