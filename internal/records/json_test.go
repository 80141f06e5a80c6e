package records

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

// readTable returns the reader of text, and its records with | between their cells.
func readTable(text string) (*Reader, string, error) {
	r, err := NewReader(strings.NewReader(text), Options{})
	if err != nil {
		return nil, "", err
	}
	var rows []string
	for rec, _ := r.First(); err == nil; rec, err = r.Next() {
		rows = append(rows, strings.Join(rec.Cells, "|"))
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return r, strings.Join(rows, " "), err
}

func TestJSONLines(t *testing.T) {
	sample := strings.Repeat(`{"a":1}`+"\n", jsonSampleLines)
	for text, want := range map[string]string{
		"\ufeff{\"a\":1,\"y\":true}\r\n\r\n { \"y\" : null , \"a\" : -2.5e3 } \r\n{}": "a|y 1|true -2.5e3| |",
		`{"a":1,"y":2}` + "\n" + `{"a":3,"b":4,"y":5}`:                                "a|b|y 1||2 3|4|5",
		`{"\u0061":" e\u0301\"\\ ","n":"1,234","big":12345678901234567890}`:           `a|n|big é"\|1,234|12345678901234567890`,
		`{"a":NaN,"b":-Infinity,"c":[1,{"d":"]"}]}`:                                   "a|b|c |-Infinity|",
		sample + `{"a":2,"late":null}`:                                                "a " + strings.Repeat("1 ", jsonSampleLines) + "2",
	} {
		_, got, err := readTable(text)
		if got != want || err != nil {
			t.Errorf("%.80q gives %.80q, %v; want %.80q", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		sample + `{"a":1,"late":2}`: `line 10001 has the key "late"`,
		sample + `{"a":[1]}`:        `line 10001 has a nested value under the key "a"`,
		sample + `{"a":1`:           "line 10001 is not one JSON object: it ends before its object does",
		`{"a":1,"a":2}`:             `line 1 has the key "a" twice`,
		`{"a":1,}`:                  "want a key",
		`{"a":1}{"a":2}`:            "want the end of the line",
		`{"a":1.}`:                  "want a value",
		`{"a":"\x"}`:                "invalid character",
		`{'a': 1}`:                  "double quotes",
		`{"a":1` + "\n" + sample:    "line 1 is not one JSON object",
		`{"a":"` + strings.Repeat("x", 129<<10) + `"}`:    "128 KiB",
		`{"a":{"0":1},"b":{"0":2}}`:                       "holds nested values",
		`[{"a":1},{"a":2}]`:                               "not JSON Lines",
		"[\n{\"a\":1},\n{\"a\":2}\n]":                     "not JSON Lines",
		"{\n  \"a\": 1\n}\n{\n  \"a\": 2\n}":              "not JSON Lines",
		"[1,2]\n[3,4]":                                    "not JSON Lines",
		"[" + strings.Repeat(`{"a":1},`, maxLineBytes/7):  "not JSON Lines",
		"PAR1\x15\x00, which no program here has decoded": `import _ "github.com/wolfnet-go/wolfnet/interop/parquet"`,
	} {
		_, _, err := readTable(text)
		wantRefusal(t, err, want)
	}
}

func TestJSONDeclaresStringsAndWarnsOfLostTypes(t *testing.T) {
	r, _, err := readTable(`{"s":"NA","mix":1,"price":"1.50","day":1577836800000}` + "\n" + `{"s":null,"mix":"NA"}`)
	if err != nil {
		t.Fatal(err)
	}
	if r.Declared(0) != (Declaration{Literal: true, Categories: true}) || r.Declared(1) != (Declaration{}) {
		t.Errorf("the declarations are %+v", r.declared)
	}
	w := fmt.Sprint(r.Warnings())
	if !strings.Contains(w, `"price" has numbers in quotes`) || !strings.Contains(w, `"day" may hold dates`) {
		t.Errorf("the warnings are %s", w)
	}
}

func TestTextThatStartsLikeAnotherFormat(t *testing.T) {
	for _, text := range []string{
		"{a},b\n1,2\n", "[mm],[kg]\n1,2\n", "[0,1],a\n[1,2],b\n", `{"a":1}` + "\t5\n" + `{"a":2}` + "\t6\n",
		`{"device":"a"}` + "\nx,y\n1,2\n3,4\n", "PAR1,PAR2\n1,2\n", "FEA1,FEA2\n1,2\n", "ARROW1,y\n1,2\n",
	} {
		r, _, err := readTable(text)
		if err != nil || r.Format() != Delimited {
			t.Errorf("%q is not read as delimited text (%v)", text, err)
		}
	}
	_, err := NewText([]byte("PAR1\x15\x00"))
	wantRefusal(t, err, "Parquet")
}

// No text makes the reader panic, and an object that package json reads has the same cells here.
func FuzzJSONLines(f *testing.F) {
	f.Add(`{"a":-1.5e+3,"b":"\u00e9\n","c":[{"d":"}"}],"e":null,"f":true}`)
	f.Add("{\"a\":NaN}\n\n{\"b\":\"x\",\"a\":Infinity}\n[{\"a\":1}]")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = readAll(strings.NewReader(text))
		var object map[string]json.RawMessage
		if !isPlain(text) || strings.ContainsAny(text, "\r\n") || json.Unmarshal([]byte(text), &object) != nil || object == nil {
			return
		}
		members, err := appendMembers(nil, line{text: text})
		if err != nil && len(text) < MaxColumns {
			t.Fatal(err)
		}
		if len(members) != len(object) { // a key is repeated
			return
		}
		for _, m := range members {
			raw, found := object[m.key]
			want := string(raw)
			if m.kind != jsonNumber && m.kind != jsonBoolean {
				want = ""
				_ = json.Unmarshal(raw, &want)
			}
			if found && m.cell != Clean(want) {
				t.Errorf("the key %q has %q, and not %q", m.key, m.cell, want)
			}
		}
	})
}
