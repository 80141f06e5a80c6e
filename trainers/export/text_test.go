package export_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/export"
)

// A reader works out the equations of a text, as Go's parser reads them.
type reader struct {
	numbers map[string]float64
	labels  map[string]string
}

var (
	equation     = regexp.MustCompile(`(?m)^  (\w+|score\(".*"\)) = (.*)$`)
	categoryTest = regexp.MustCompile(`\[(\w+) = (".*?")\]`)
)

func (r reader) read(text string) {
	text = strings.NewReplacer("\n      ", " ", "^2", ".squared", "if(", "choose(").Replace(text)
	text = categoryTest.ReplaceAllString(text, "holds($1, $2)")
	for _, match := range equation.FindAllStringSubmatch(text, -1) {
		r.numbers[match[1]] = r.value(must(parser.ParseExpr(match[2])))
	}
}

func (r reader) lookUp(name string) float64 {
	v, ok := r.numbers[name]
	if !ok {
		panic(name + " is not defined")
	}
	return v
}

func truth(b bool) float64 { return map[bool]float64{true: 1}[b] }

func (r reader) value(e ast.Expr) float64 {
	switch e := e.(type) {
	case *ast.Ident:
		return r.lookUp(e.Name)
	case *ast.BasicLit:
		if e.Kind == token.STRING {
			return r.lookUp(must(strconv.Unquote(e.Value)))
		}
		return must(strconv.ParseFloat(e.Value, 64))
	case *ast.ParenExpr:
		return r.value(e.X)
	case *ast.UnaryExpr:
		return -r.value(e.X)
	case *ast.SelectorExpr:
		return math.Pow(r.value(e.X), 2)
	case *ast.BinaryExpr:
		a, b := r.value(e.X), r.value(e.Y)
		return map[token.Token]float64{token.ADD: a + b, token.SUB: a - b, token.MUL: a * b, token.QUO: a / b, token.GTR: truth(a > b)}[e.Op]
	}
	return r.call(e.(*ast.CallExpr))
}

func (r reader) call(e *ast.CallExpr) float64 {
	name := e.Fun.(*ast.Ident).Name
	if name == "holds" {
		return truth(r.labels[e.Args[0].(*ast.Ident).Name] == must(strconv.Unquote(e.Args[1].(*ast.BasicLit).Value)))
	}
	var args []float64
	for _, arg := range e.Args {
		args = append(args, r.value(arg))
	}
	x := args[0]
	if name == "choose" {
		return args[2-int(x)]
	}
	return map[string]float64{
		"min": slices.Min(args), "max": slices.Max(args), "frac": x - math.Floor(x), "exp": math.Exp(x), "sin": math.Sin(x),
		"cos": math.Cos(x), "asinh": math.Asinh(x), "tanh": math.Tanh(x), "sigmoid": 1 / (1 + math.Exp(-x)),
		"abs": math.Abs(x), "floor": math.Floor(x), "missing": truth(math.IsNaN(x)),
	}[name]
}

func TestTheEquationsAgreeWithPredict(t *testing.T) {
	for _, s := range samples() {
		enc := s.Encoder()
		for i := range completeRows {
			r := reader{map[string]float64{}, map[string]string{}}
			for j, f := range enc.Inputs {
				r.numbers[f.Name] = s.rows[i][j]
				if len(f.Categories) > 0 {
					r.labels[f.Name] = f.Categories[int(s.rows[i][j])]
				}
			}
			r.read(string(s.write(export.Text)))
			var got []float64
			for k := range s.Outputs() {
				if enc.Task == datasets.Classify {
					got = append(got, r.lookUp("score("+strconv.Quote(enc.Classes[k])+")"))
				} else {
					got = append(got, r.lookUp(enc.Targets[k].Name))
				}
			}
			class := s.check(t, i, got, 1e-6)
			for k := range s.Costs() {
				if r.lookUp(fmt.Sprint("rank", k+1)) > r.lookUp(fmt.Sprint("rank", class+1)) {
					t.Errorf("%v: class %d ranks above the predicted %d", s.Network(), k, class)
				}
			}
		}
	}
}

func TestTheEquationsListTheCosts(t *testing.T) {
	const want = "largest cost × score\n  missing \"false\" costs 30\n  missing \"true\" costs 1\n"
	if text := string(costlySamples()[0].write(export.Text)); !strings.Contains(text, want) {
		t.Errorf("got\n%s", text)
	}
}

func TestALinearModelIsOneEquationInTheUnitsOfTheData(t *testing.T) {
	all := samples()
	text := all[len(all)-1].write(export.Text)
	if !regexp.MustCompile(`(?m)^  y = \S+ \+ 0\.(5|499)\d*\*x1 - (2|1\.99)[.\d]*\*x2$`).Match(text) {
		t.Errorf("got\n%s", text)
	}
}

func TestAQuadraticIsOnePolynomialInTheUnitsOfTheData(t *testing.T) {
	all := samples()
	text := strings.ReplaceAll(string(all[len(all)-2].write(export.Text)), "\n      ", " ")
	round := func(number string) string { return fmt.Sprintf("%.4g", must(strconv.ParseFloat(number, 64))) }
	text = regexp.MustCompile(`\d+\.\d+(e-\d+)?`).ReplaceAllStringFunc(text, round)
	for _, want := range []string{"quadratic", " - 498.5*year ", " - 0.25*year*depth ", ` + 1*[catalyst = "Pt"]*depth `, " + 0.125*year^2 "} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s", want, text)
		}
	}
}
