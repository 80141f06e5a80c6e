package option

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A Phrase is text of our own that may name options, as opposed to the user's text.
type Phrase string

// ForCommand returns p with flags in place of Go fields: "use Options.Missing" becomes "use -na". Quoted text stays.
func (p Phrase) ForCommand() string {
	flags, pattern := flagsByField()
	return pattern.ReplaceAllStringFunc(string(p), func(match string) string { return cmp.Or(flags[match], match) })
}

// flagsByField returns the flag of each field, and a pattern that matches the fields and quoted text.
var flagsByField = sync.OnceValues(func() (map[string]string, *regexp.Regexp) {
	names := Names()
	// The longest name comes first, so that "Options.Header = NoHeader" wins over "Options.Header".
	slices.SortFunc(names, func(a, b Name) int { return len(b.Field) - len(a.Field) })
	flags := map[string]string{}
	var fields []string
	for _, name := range names {
		flags[name.Field] = name.Flag
		fields = append(fields, regexp.QuoteMeta(name.Field))
	}
	const quoted = `"(?:[^"\\]|\\.)*"`
	// A longer word, such as Config.LossFunc beside Config.Loss, matches whole and so has no flag.
	word := `[\w./\\-]*(?:` + strings.Join(fields, "|") + `)(?:\.?[\w/\\-])*`
	return flags, regexp.MustCompile(quoted + "|" + word)
})

// A message is an error that is also worded for the command.
type message struct {
	error
	forCommand string
}

func (m *message) Unwrap() error      { return m.error }
func (m *message) ForCommand() string { return m.forCommand }

// Messagef is [fmt.Errorf] for a message that names options: in its format, or in arguments
// that are a [Phrase] or an error. All other arguments may be the user's text, and stay as they are.
func Messagef(format string, args ...any) error {
	worded := slices.Clone(args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Phrase:
			worded[i] = arg.ForCommand()
		case Index:
			worded[i] = arg + 1
		case error:
			worded[i] = errors.New(ForCommand(arg))
		}
	}
	forCommand := fmt.Errorf(Phrase(format).ForCommand(), worded...)
	return &message{error: fmt.Errorf(format, args...), forCommand: forCommand.Error()}
}

// ForCommand words err for the user of the command. Only the parts of err that know another wording change.
func ForCommand(err error) string {
	if err == context.Canceled { //nolint:errorlint // each layer is worded on its own
		return "interrupted"
	}
	switch e := err.(type) { //nolint:errorlint // as above
	case interface{ ForCommand() string }:
		return e.ForCommand()
	case *Error:
		return ForCommand(e.Err) + e.suffix().ForCommand()
	case interface{ Unwrap() error }:
		return rewordCauses(err.Error(), e.Unwrap())
	case interface{ Unwrap() []error }:
		return rewordCauses(err.Error(), e.Unwrap()...)
	}
	return err.Error()
}

// rewordCauses returns the text of a wrapping error, with each cause that it quotes worded for the command.
func rewordCauses(text string, causes ...error) string {
	var tail string
	for _, cause := range slices.Backward(causes) {
		if cause == nil {
			continue
		}
		quoted := cause.Error()
		at := strings.LastIndex(text, quoted)
		if strings.HasPrefix(text, quoted) && !strings.HasSuffix(text, quoted) {
			at = 0
		}
		if at >= 0 {
			tail = ForCommand(cause) + text[at+len(quoted):] + tail
			text = text[:at]
		}
	}
	return text + tail
}
