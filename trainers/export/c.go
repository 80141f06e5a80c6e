package export

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/internal/formula"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/internal/equations"
)

// maxStackValues keeps the function's arrays within the 1 MB of stack that Windows gives a thread.
const maxStackValues = 100_000

// C writes m as one C99 file that needs only libm. It defines
//
//	void wolfnet_predict(const double *in, double *out)
//
// whose arguments are the raw and the dst of [trainers.Model.PredictRow]. For a model with costs it also defines
//
//	int wolfnet_classify(const double *in, double *out)
//
// which does the same, and returns the index of the predicted class. The file is C++ too, in which both are extern "C".
func C(w io.Writer, m *trainers.Model) error {
	description, err := equations.Describe(m, equations.Options{})
	if err != nil {
		return err
	}
	if n := countValues(description); n > maxStackValues {
		return tooLarge(m, "a C function", n, maxStackValues, "values on the stack")
	}
	c := &cSource{helpers: map[formula.Op]string{}}
	body := c.body(description)

	var file bytes.Buffer
	writeCHeader(&file, m)
	fmt.Fprintln(&file, "static const double weights[] = {")
	for line := range slices.Chunk(c.weights, 5) {
		fmt.Fprintf(&file, "\t%s,\n", strings.Join(line, ", "))
	}
	fmt.Fprintln(&file, "};")
	for _, op := range slices.Sorted(maps.Keys(c.helpers)) {
		fmt.Fprintln(&file, c.helpers[op])
	}
	if m.Costs() == nil {
		fmt.Fprintf(&file, "\nvoid wolfnet_predict(const double *in, double *out)\n{\n%s}\n", body)
	} else {
		fmt.Fprintf(&file, cClassifier, body, description.Ranked.Name)
	}
	_, err = file.WriteTo(w)
	return err
}

// cClassifier is the format of the functions of a model with costs. It takes the body, and the name of the ranked values.
const cClassifier = `
int wolfnet_classify(const double *in, double *out)
{
%s
	int best = 0;
	for (int k = 1; k < WOLFNET_OUTPUTS; k++)
		if (%[2]s[k] > %[2]s[best])
			best = k;
	return best;
}

void wolfnet_predict(const double *in, double *out)
{
	wolfnet_classify(in, out);
}
`

// cClassifierHeader declares the function that only a model with costs has.
const cClassifierHeader = `/*
 * The predicted class is the one with the largest cost times score, which need not have the largest score.
 * This fills out as wolfnet_predict does, and returns the index of that class.
 */
int wolfnet_classify(const double *in, double *out);

`

// cLinkage is the format that gives declarations the same names in the object file, whether C or C++ compiles them.
const cLinkage = `#ifdef __cplusplus
extern "C" {
#endif

%s#ifdef __cplusplus
}
#endif

`

// writeCHeader writes the comment that says how to call the function, and the declarations.
func writeCHeader(w io.Writer, m *trainers.Model) {
	enc, costs := m.Encoder(), m.Costs()
	fmt.Fprintf(w, "/*\n * A model that Wolfnet trained: %v.\n", m.Network())
	fmt.Fprint(w, " * Link it with -lm. A missing input is NAN, so do not compile with -ffast-math.\n")
	fmt.Fprint(w, " * The function keeps no state, and any number of threads may call it.\n *\n")
	for j, f := range enc.Inputs {
		about := aboutRaw(f, enc.Format.Notations[f.Name], "a category, by its number")
		fmt.Fprintf(w, " * in[%d]  %s: %s\n", j, quoteInComment(f.Name), about)
		for k, category := range f.Categories {
			fmt.Fprintf(w, " *          %d for %s\n", k, quoteInComment(category))
		}
	}
	fmt.Fprint(w, " *\n")
	for k, name := range outputNames(enc) {
		about := "the prediction" + aboutUnit(enc.Format.Notations[name])
		if enc.Task == datasets.Classify {
			about = aboutScore(costs, k)
		}
		fmt.Fprintf(w, " * out[%d] %s: %s\n", k, quoteInComment(name), about)
	}
	fmt.Fprintf(w, " */\n\n#include <math.h>\n\n#define WOLFNET_INPUTS %d\n#define WOLFNET_OUTPUTS %d\n\n", len(enc.Inputs), m.Outputs())
	declarations := "void wolfnet_predict(const double *in, double *out);\n\n"
	if costs != nil {
		declarations += cClassifierHeader
	}
	fmt.Fprintf(w, cLinkage, declarations)
}

// quoteInComment leaves no way to end or nest a comment, and no trigraph. Line breaks become escapes.
func quoteInComment(text string) string {
	quoted := strings.ReplaceAll(strconv.Quote(text), "*/", `*\/`)
	quoted = strings.ReplaceAll(quoted, "/*", `/\*`)
	for strings.Contains(quoted, "??") {
		quoted = strings.ReplaceAll(quoted, "??", `?\?`)
	}
	return quoted
}

// A cSource collects what the function's body refers to.
type cSource struct {
	notation formula.Notation
	weights  []string
	helpers  map[formula.Op]string
}

var cFunctions = map[formula.Op]string{
	formula.Min: "fmin(%s, %s)", formula.Max: "fmax(%s, %s)", formula.Abs: "fabs(%s)", formula.Floor: "floor(%s)",
	formula.Fraction: "fraction(%s)", formula.Exp: "exp(%s)", formula.Sin: "sin(%s)", formula.Cos: "cos(%s)",
	formula.Asinh: "asinh(%s)", formula.Tanh: "tanh(%s)", formula.Sigmoid: "sigmoid(%s)",
	formula.Equal: "(%s == %s)", formula.IfAbove: "(%s > %s ? %s : %s)", formula.IfMissing: "(isnan(%s) ? %s : %s)",
}

// body returns the statements that compute m.
func (c *cSource) body(m *formula.Model) string {
	c.notation = formula.Notation{Functions: cFunctions, Rest: c.spellRest}
	m.Walk(func(e formula.Expr) {
		if helper, ok := cHelpers[e.Op]; ok {
			c.helpers[e.Op] = helper
		}
	})
	var body strings.Builder
	for _, b := range m.Steps[:len(m.Steps)-1] {
		fmt.Fprintf(&body, "\tdouble %s[%d];\n", b.Name, len(b.Values))
	}
	for _, b := range m.Steps {
		if b.About != "" {
			fmt.Fprintf(&body, "\n\t/* %s */\n", b.About)
		}
		c.writeBlock(&body, b)
	}
	return body.String()
}

func (c *cSource) spellRest(e formula.Expr) string {
	switch e.Op {
	case formula.Constant:
		return cNumber(e.Number)
	case formula.Element:
		return fmt.Sprintf("%s[%d]", e.Block.Name, e.Index)
	case formula.Lookup:
		return fmt.Sprintf("look_up(%s, %s, %d)", c.notation.Spell(e.Args[0]), c.store(e.Numbers), len(e.Numbers))
	case formula.Line:
		return fmt.Sprintf("line(%s, %s, %s, %d)", cNumber(e.Number), c.store(e.Numbers), e.Block.Name, len(e.Numbers))
	case formula.Distance:
		return fmt.Sprintf("distance(%s, %s, %s, %d)", e.Block.Name, c.store(e.Numbers), c.store(e.Widths), len(e.Numbers))
	case formula.Inner:
		return fmt.Sprintf("inner(%s, %s, %d)", e.Block.Name, e.Other.Name, len(e.Block.Values))
	default:
		return fmt.Sprintf("largest(%s, %d)", e.Block.Name, len(e.Block.Values))
	}
}

// store adds numbers to the weights, and returns a pointer to them.
func (c *cSource) store(numbers []float64) string {
	pointer := fmt.Sprint("weights + ", len(c.weights))
	for _, v := range numbers {
		c.weights = append(c.weights, cNumber(v))
	}
	return pointer
}

// cNumber writes a literal of type double.
func cNumber(v float64) string {
	text := strconv.FormatFloat(v, 'g', -1, 64)
	if strings.ContainsAny(text, ".e") {
		return text
	}
	return text + ".0"
}
