package expression

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

const (
	quotedPattern = "`[^`]*`" + `|"[^"]*"|'[^']*'`
	wordPattern   = `[\pL_][\pL\pM\pN_.]*`
	numberPattern = `(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`
)

var (
	quoted    = regexp.MustCompile(quotedPattern)
	wholeWord = regexp.MustCompile(`^` + wordPattern + `$`)
	token     = regexp.MustCompile(`(` + quotedPattern + `)|(` + wordPattern + `)|(` + numberPattern + `)|\*\*|[<>=!]=|&&|\|\||\S`)

	operators = strings.Fields("+ - * / ^ ** ( ) , < <= > >= == != && and")
	spellings = map[string]string{"=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-"}
)

// An operand is a name or a number, as the user wrote it.
type operand struct {
	text     string
	isNumber bool
}

// A source is the user's text as the parser gets it. Each operand is replaced by an identifier that holds its index,
// so that a column may have the name of any keyword or function of the parser's language.
type source struct {
	text     strings.Builder
	operands []operand
	tokenAt  map[int]string // the user's spelling of what starts at each offset
}

// parse returns the tree of a text, and the operands that its identifiers stand for.
func parse(text string) (ast.Node, []operand, error) {
	s := source{tokenAt: map[int]string{}}
	tokens := token.FindAllStringSubmatch(text, -1)
	if len(tokens) == 0 {
		return nil, nil, errors.New("it is empty")
	}
	followsOperand := false
	for i, t := range tokens {
		isCalled := i+1 < len(tokens) && tokens[i+1][0] == "("
		spelled, err := s.translate(t, followsOperand, isCalled)
		if err != nil {
			return nil, nil, err
		}
		s.tokenAt[s.text.Len()] = t[0]
		s.text.WriteString(spelled + " ")
		followsOperand = spelled == ")" || spelled[0] == '_'
	}
	tree, err := parser.Parse(s.text.String())
	if err != nil {
		return nil, nil, s.reword(err)
	}
	return tree.Node, s.operands, nil
}

// translate returns what the parser gets for a match of token.
func (s *source) translate(match []string, followsOperand, isCalled bool) (string, error) {
	text, isQuoted, isWord, isNumber := match[0], match[1] != "", match[2] != "", match[3] != ""
	operator := cmp.Or(spellings[text], text)
	switch {
	case isWord && !followsOperand && isCalled:
		return text, checkFunction(text)
	case text == "(" && followsOperand:
		return "", errors.New("an operator such as * is missing before a bracket")
	case isQuoted:
		return s.add(operand{text: text[1 : len(text)-1]}), nil
	case isNumber || isWord && !followsOperand:
		return s.add(operand{text: text, isNumber: isNumber}), nil
	case slices.Contains(operators, operator):
		return operator, nil
	case text == "or" || text == "||":
		return "", fmt.Errorf("%q is not allowed, since every limit has to hold; search once for each case", text)
	case isWord:
		return "", fmt.Errorf("an operator such as * is missing before %q", text)
	case strings.ContainsAny(text, "`'\""):
		return "", fmt.Errorf("the quote %s is not closed", text)
	}
	return "", fmt.Errorf("%q is not allowed; the operators are + - * / ^ and, in a limit, <= >= < > == and", text)
}

func (s *source) add(o operand) string {
	s.operands = append(s.operands, o)
	return "_" + strconv.Itoa(len(s.operands)-1)
}

// reword puts an error of the parser in terms of the user's text.
func (s *source) reword(err error) error {
	cause, ok := errors.AsType[*file.Error](err)
	if !ok {
		return err
	}
	if !strings.HasPrefix(cause.Message, "unexpected") {
		return errors.New(cause.Message)
	}
	text, ok := s.tokenAt[cause.From]
	if !ok || strings.Contains(cause.Message, "EOF") {
		return errors.New("it ends too soon, or lacks a closing bracket")
	}
	return fmt.Errorf("unexpected %q", text)
}
