package cli

import (
	"go/ast"
	goparser "go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

var flagInText = regexp.MustCompile(`(^|[ (])(-[a-z][a-z0-9-]+)`)

// definedFlags returns the flags in the help of all subcommands.
func definedFlags(t *testing.T) map[string]bool {
	defined := map[string]bool{}
	for _, command := range []string{"-help", "compare -help", "bench -help", "reproduce -help", "minimize -help", "optimize -help"} {
		for line := range strings.Lines(mustRun(t, ".", strings.Fields(command)...)) {
			if strings.HasPrefix(line, "  -") {
				defined[strings.Fields(line)[0]] = true
			}
		}
	}
	return defined
}

func TestEveryOptionsFlagExists(t *testing.T) {
	defined := definedFlags(t)
	for _, name := range option.Names() {
		for _, match := range flagInText.FindAllStringSubmatch(name.Flag, -1) {
			if !defined[match[2]] {
				t.Errorf("%s stands for %s, which is no flag", name.Field, match[2])
			}
		}
	}
}

// messageCalls are the functions that make the library's errors and warnings.
var messageCalls = regexp.MustCompile(`^(New|Errorf|Usagef|Messagef|addf|[wW]arn\w*)$`)

// eachSourceFile parses the library.
func eachSourceFile(t *testing.T, visit func(path string, file *ast.File)) {
	for _, folder := range []string{"datasets", "eval", "fuzzy", "internal", "interop", "metaheur", "nn", "rbf", "trainers"} {
		err := filepath.WalkDir(filepath.Join("../../..", folder), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := goparser.ParseFile(token.NewFileSet(), path, nil, 0)
			if err == nil {
				visit(path, file)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheLibraryNamesNoFlagInAnError(t *testing.T) {
	defined := definedFlags(t)
	eachSourceFile(t, func(path string, file *ast.File) {
		for _, message := range messagesIn(file) {
			for _, match := range flagInText.FindAllStringSubmatch(message, -1) {
				if defined[match[2]] {
					t.Errorf("%s: %q names the flag %s in place of its field", path, message, match[2])
				}
			}
		}
	})
}

// rewording matches the functions and the type that word their text for the command too.
var rewording = regexp.MustCompile(`^(option\.(Errorf|Usagef|Messagef|Phrase)|warning\.New|rowErrorf|[\w.]+\.(warnf|addf)|t\.refuse|r\.warn)$`)

func TestEveryMessageThatNamesAnOptionIsWordedForTheCommand(t *testing.T) {
	eachSourceFile(t, func(path string, file *ast.File) {
		if file.Name.Name == "option" {
			return
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.CallExpr:
				return !rewording.MatchString(types.ExprString(node.Fun))
			case *ast.ValueSpec:
				return node.Type == nil || !rewording.MatchString(types.ExprString(node.Type))
			case *ast.KeyValueExpr: // in package external, advice is a field of the type option.Phrase
				return types.ExprString(node.Key) != "advice"
			case *ast.AssignStmt:
				return !strings.HasSuffix(types.ExprString(node.Lhs[0]), ".advice")
			case *ast.BasicLit:
				text, _ := strconv.Unquote(node.Value)
				isSentence := strings.Contains(text, " ")
				if isSentence && option.Phrase(text).ForCommand() != text {
					t.Errorf("%s: the command would print %q with its Go fields; use option.Messagef", path, text)
				}
			}
			return true
		})
	})
}

// messagesIn returns the string literals among the arguments of messageCalls.
func messagesIn(file *ast.File) (messages []string) {
	for node := range ast.Preorder(file) {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		if function, ok := call.Fun.(*ast.SelectorExpr); !ok || !messageCalls.MatchString(function.Sel.Name) {
			continue
		}
		for inner := range ast.Preorder(call) {
			if literal, ok := inner.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text, _ := strconv.Unquote(literal.Value) // it has been parsed already
				messages = append(messages, text)
			}
		}
	}
	return messages
}

func TestTheShortHelpFitsOneScreenAndNamesEveryFlag(t *testing.T) {
	short := mustRun(t, ".", "-h")
	if lines := strings.Count(short, "\n"); lines > 30 {
		t.Errorf("train -h has %d lines", lines)
	}
	for line := range strings.Lines(short) {
		if len(line) > 100+len("\n") {
			t.Errorf("train -h has a line of over 100 columns: %s", line)
		}
	}
	for line := range strings.Lines(mustRun(t, ".", "-help")) {
		if strings.HasPrefix(line, "  -") && !slices.Contains(strings.Fields(short), strings.Fields(line)[0]) {
			t.Errorf("train -h does not name %s", strings.Fields(line)[0])
		}
	}
}
