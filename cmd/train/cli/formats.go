package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/plot"
)

// A format is a kind of file, as a warning names it.
type format string

// The formats that the command writes.
const (
	formatC          format = "C source"
	formatCheckpoint format = "a Wolfnet checkpoint"
	formatCSV        format = "CSV"
	formatHTML       format = "HTML"
	formatJSON       format = "JSON"
	formatONNX       format = "ONNX"
	formatPDF        format = "PDF"
	formatPNG        format = "PNG"
	formatSVG        format = "SVG"
	formatText       format = "plain text"
	formatXLSX       format = "a spreadsheet"
)

// extensions lists the endings that promise one format. Those such as .txt, .dat, .bin and .ckpt promise none.
var extensions = map[format][]string{
	formatC:    {".c"},
	formatCSV:  {".csv"},
	formatHTML: {".html", ".htm"},
	formatJSON: {".json"},
	formatONNX: {".onnx"},
	formatPDF:  {".pdf"},
	formatPNG:  {".png"},
	formatSVG:  {".svg"},
	formatXLSX: {".xlsx"},

	"tab-separated text":         {".tsv", ".tab"},
	"another spreadsheet format": {".xlsm", ".xls", ".ods"},
	"ARFF":                       {".arff"},
	"Parquet":                    {".parquet"},
	"Arrow":                      {".arrow", ".feather"},
	"a database":                 {".db", ".sqlite"},
	"JSON Lines":                 {".jsonl", ".ndjson"},
	"XML":                        {".xml", ".pmml"},
	"YAML":                       {".yaml", ".yml"},
	"TOML":                       {".toml"},

	"a Python pickle":    {".pkl", ".pickle", ".joblib"},
	"NumPy arrays":       {".npy", ".npz"},
	"a PyTorch model":    {".pt", ".pth"},
	"a TensorFlow model": {".pb", ".tflite", ".keras"},
	"a Core ML model":    {".mlmodel"},
	"safetensors":        {".safetensors"},
	"HDF5":               {".h5", ".hdf5"},
	"MATLAB data":        {".mat"},
	"R data":             {".rds", ".rdata"},
	"gob":                {".gob"},

	"a compressed file": {".gz", ".tgz", ".bz2", ".xz", ".zst", ".zip", ".7z"},
	"an image":          {".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".eps"},
	"a document":        {".md", ".tex", ".doc", ".docx"},
	"source code":       {".h", ".cpp", ".go", ".py", ".js", ".m", ".r"},
}

// promisedFormat returns the format that the extension of path stands for, if it stands for one.
func promisedFormat(path string) (format, bool) {
	extension := strings.ToLower(filepath.Ext(path))
	for f, endings := range extensions {
		if slices.Contains(endings, extension) {
			return f, true
		}
	}
	return "", false
}

// plotOutput returns the output for a plot, whose name chooses its format.
func plotOutput(path string) (output, error) {
	if path == "" {
		return output{}, nil
	}
	extension, err := plot.Format(path)
	if err != nil {
		return output{}, usageError{err}
	}
	chosen, _ := promisedFormat("." + extension)
	return output{path: path, format: chosen}, nil
}
