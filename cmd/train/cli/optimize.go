package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wolfnet-go/wolfnet/eval/optima"
	"github.com/wolfnet-go/wolfnet/internal/escape"
	"github.com/wolfnet-go/wolfnet/internal/warning"
	"github.com/wolfnet-go/wolfnet/metaheur"
	"github.com/wolfnet-go/wolfnet/trainers"
	"github.com/wolfnet-go/wolfnet/trainers/optimize"
)

const optimizeExamples = `
Search a saved model for its best inputs. One goal gives a point, and several give a front with a suggested compromise.

  train optimize -model model.json -maximize strength -var age=28 -where "water/cement <= 0.5"
  train optimize -model model.json -maximize strength -minimize "0.1*cement + 0.02*slag" -out front.csv -report front.html
  train optimize -model model.json -minimize "abs(strength - 40)"

An expression is arithmetic on the names of the inputs and targets; a name with spaces goes in quotes.
p(CLASS) is the probability of a class, and lower(TARGET) and upper(TARGET) are the ends of an interval.
`

// optimizeOptions are the flags of train optimize.
type optimizeOptions struct {
	model             string
	query             optimize.Query
	algo              string
	params            []string
	out, plot, report string
	json, quiet       bool

	// warnings holds those about the flags and the outputs.
	warnings []warning.Warning
}

func (p program) optimize(args []string) error {
	var o optimizeOptions
	err := o.parse(args)
	if err != nil {
		return err
	}
	o.query.Algorithm, err = optionalAlgorithm(p.own, o.algo, o.params)
	if err != nil {
		return err
	}
	model, err := loadTableModel(o.model, "has no inputs to search")
	if err != nil {
		return err
	}
	if err := o.checkFiles(); err != nil {
		return err
	}
	result, searchErr := o.search(model)
	if result == nil || len(result.Points) == 0 {
		return searchErr
	}
	command := escape.Command(append([]string{p.name, "optimize"}, args...))
	report := &optima.Report{Model: model, Query: o.query, Result: result, Name: o.model, Command: command}
	// An interrupted search still has its points. A lost output is the worse news, so it decides the exit status.
	return errors.Join(o.write(report), searchErr)
}

func (o *optimizeOptions) flags() *flagSet {
	q := &o.query
	f := newFlagSet(optimizeExamples)
	f.group("Problem")
	f.add("model", "`FILE` a model saved with -out", text(&o.model))
	f.add("maximize", "`EXPR` a goal; give this and -minimize as often as there are goals", goals(&q.Goals, true))
	f.add("minimize", "`EXPR` a goal", goals(&q.Goals, false))
	f.add("where", "`EXPR` a limit, such as \"a + b <= 10\" or \"a + b == 100\"; may be repeated", texts(&q.Where))
	f.add("var", "`NAME=VALUES` fix or narrow an input: 5, 1..9, 1..9:int, 1e-5..1:log or a/b/c; may be repeated", texts(&q.Vars))
	f.toggle("anywhere", "also allow points outside the training region, where a prediction is a guess", &q.Anywhere)
	f.add("interval", "`LEVEL` of the prediction intervals (default 0.9)", number(&q.Interval, fraction))
	f.group("Search")
	f.add("algo", "`NAME` the algorithm (default: one that suits the goals and the inputs)", text(&o.algo))
	f.add("param", "`K=V` a parameter of the algorithm", pairs(&o.params))
	f.add("pop", "`N` population size", count(&q.Search.Population, 1))
	f.add("evals", "`N` budget of evaluations", count(&q.Search.Evaluations, 1))
	f.timeAndSeedFlags(&q.Search)
	f.add("workers", "`N` goroutines to use (default: one per core)", count(&q.Search.Workers, 0))
	f.group("Output")
	f.add("out", "`FILE` save every point as CSV, which train predict can read", text(&o.out))
	f.add("plot", "`FILE` draw the front, or the predictions around the best point (.svg, .png or .pdf)", text(&o.plot))
	f.add("report", "`FILE` an HTML page with the points and figures; DIR/ also gets each figure as a file", text(&o.report))
	f.toggle("json", "print the result as one JSON object", &o.json)
	f.toggle("quiet", "no progress bar and no warnings", &o.quiet)
	return f
}

// goals appends a goal. Two flags share the list, which so keeps the order of the command line.
func goals(dst *[]optimize.Goal, maximize bool) listParser {
	return func(s string) error {
		if strings.TrimSpace(s) == "" {
			return errors.New("want an expression, such as the name of a target")
		}
		*dst = append(*dst, optimize.Goal{Expression: s, Maximize: maximize})
		return nil
	}
}

func (o *optimizeOptions) parse(args []string) error {
	f := o.flags()
	operands, err := f.parse(args, len(args))
	switch {
	case err != nil:
		return err
	case len(operands) > 0:
		return usagef("unexpected argument %q; an expression with spaces goes in quotes, and the model after -model", operands[0])
	case o.model == "" || len(o.query.Goals) == 0:
		return usagef("optimize needs -model, and -maximize or -minimize")
	}
	o.warnings = f.ignored
	return nil
}

func (o *optimizeOptions) search(model *trainers.Model) (*optimize.Result, error) {
	ctx, stop := interruptible()
	defer stop()
	bar := newProgress(o.quiet)
	defer bar.clear()
	q := o.query
	q.Search.Observer = func(now metaheur.Progress) {
		bar.show(now.Share, func() string { return fmt.Sprint(now.Evaluations, " evaluations") })
	}
	return optimize.Inputs(ctx, model, q)
}
