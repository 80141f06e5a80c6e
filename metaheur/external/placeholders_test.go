package external

import (
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

func someVariables() []Variable {
	return []Variable{
		{Name: "rate", Low: 0, High: 1},
		{Name: "k", Choices: []string{"{rate}", "b"}},
		{Name: "fixed", Choices: []string{"5"}},
	}
}

func TestPlaceholdersAreFilledAndOtherBracesStay(t *testing.T) {
	for arg, want := range map[string]string{
		"--lr={rate}":               "--lr=0.25",
		"{k}{rate}{fixed}{seed}":    "{rate}0.2553",
		"{{rate}} {{rtae}} {{foo}}": "{rate} {rtae} {{foo}}",
		"{{{rate}}} {{rate},{k}}":   "{0.25} {0.25,{rate}}",
		`{"a":{"lr":{rate}}}`:       `{"a":{"lr":0.25}}`,
		"{print} {} {n} {rat} {":    "{print} {} {n} {rat} {",
		"${RATE} ${{rate}}":         "${RATE} ${rate}",
		"run-{step}-{epoch}.ckpt":   "run-{step}-{epoch}.ckpt",
	} {
		p := newProgram(Command{Args: []string{arg, "{rate}", "{k}"}, Variables: someVariables()}, metaheur.Problem{Episodes: 1})
		got := p.arguments.fill(p.points.words([]float64{0.25, 0, 0}, 3<<33))[0]
		if err := p.validate(); got != want || err != nil {
			t.Errorf("%s: got %s (%v), want %s", arg, got, err, want)
		}
		if got := parseTemplate([]string{arg}, nil).fill(nil)[0]; got != arg {
			t.Errorf("%s became %s without variables", arg, got)
		}
	}
}

func TestAVariableThatCannotReachTheProgramIsAnError(t *testing.T) {
	for _, c := range []struct {
		args     string
		more     Variable
		episodes int
		want     string
	}{
		{args: "{rate}", want: `has "{k}"`},
		{args: "{rate}|{{k}}", want: `has "{k}"`},
		{args: "--lr={rtae}", want: `did you mean "{rate}"`},
		{args: "{rate}|{k}|sim --lr {Rate}", want: `did you mean "{rate}"`},
		{args: "{k}|{rate:.3f}", want: `did you mean "{rate}"`},
		{args: "{k}|{ rate }", want: `did you mean "{rate}"`},
		{args: "{rate}|{k}|{sede}", episodes: 1, want: `did you mean "{seed}"`},
		{args: "{k}|echo ${rate}", want: `"${{rate}}"`},
		{args: "{rate}|{k}|{seed}", want: "needs Problem.Episodes"},
		{args: "{rate}|{k}|{seed}", more: Variable{Name: "seed", High: 1}, episodes: 1, want: "rename"},
		{args: "lines", more: Variable{Name: "city", Choices: []string{"Oslo", "New York"}}, want: `"New York" of "city"`},
	} {
		command := Command{Args: strings.Split(c.args, "|"), Variables: someVariables()}
		if c.more.Name != "" {
			command.Variables = append(command.Variables, c.more)
		}
		err := newProgram(command, metaheur.Problem{Episodes: c.episodes}).validate()
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.args, err, c.want)
		}
	}
}
