package datasets

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// shopEncoder has a dropped column, and its target between the inputs.
func shopEncoder() *Encoder {
	const text = "id,price,sold,doors\n1,10,no,02\n2,20,yes,5more\n3,30,yes,4\n"
	o := Options{Drop: []string{"id"}, Targets: []string{"sold"}, Categorical: []string{"doors"}}
	return must(NewEncoder(must(parse(text, o)), Standard))
}

func matchText(e *Encoder, text string) (*Dataset, error) {
	t, err := Read(strings.NewReader(text), "new.csv", Options{})
	if err != nil {
		return nil, err
	}
	return e.Match(t)
}

func scanText(e *Encoder, text string) (rows [][]float64, warnings []string, err error) {
	s, err := e.Scan(strings.NewReader(text), "new.csv", Options{})
	for err == nil {
		raw := make([]float64, len(e.Inputs))
		if err = s.Next(raw); errors.Is(err, io.EOF) {
			return rows, s.Warnings(), nil
		}
		rows = append(rows, raw)
	}
	return nil, nil, err
}

func TestMatchAndScan(t *testing.T) {
	encoder := func(text string) *Encoder { return must(NewEncoder(must(parse(text, Options{})), Standard)) }
	shop, words, bare := shopEncoder(), encoder("hue,size,y\nred,big,p\nblue,small,q\n"), encoder("1,2,p\n3,4,q\n")
	numbered := encoder("2019,2020,y\n1,2,.5\n3,4,.7\n")
	for name, c := range map[string]struct {
		e          *Encoder
		text, want string
	}{
		"by name":           {shop, "doors,note,price\n4,x,1\n5more,y,?\n2.0,z,3\n7,z,4\n", "[[1 1] [NaN 2] [3 0] [4 NaN]]"},
		"every column":      {shop, "9,15,no,5more\n", "[[15 2]]"},
		"without target":    {shop, "9,15,4\n", "[[15 1]]"},
		"inputs alone":      {shop, "15,5more\n16,4\n17,4\n", "[[15 2] [16 1] [17 1]]"},
		"all missing":       {shop, "?,\n1,4\n", "[[NaN NaN] [1 1]]"},
		"one row of text":   {words, "red,small\n", "[[1 1]]"},
		"unrepeated text":   {words, "red,small\nblue,big\n", "[[1 1] [0 0]]"},
		"a word twice":      {words, "red,red\n", "[[1 NaN]]"},
		"trained bare":      {bare, "u,v\n5,6\n", "[[5 6]]"},
		"numbers for names": {numbered, "2020,2019\n5,6\n", "[[6 5]]"},
	} {
		t.Run(name, func(t *testing.T) {
			wantText(t, fmt.Sprint(rawRows(must(matchText(c.e, c.text)))), c.want)
			rows, _, err := scanText(c.e, c.text)
			wantText(t, fmt.Sprint(rows, err), c.want+" <nil>")
		})
	}
}

func TestMatchAndScanErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                         "empty",
		"price,doors\n":            "no data rows",
		"prise,doors\n1,4\n":       `did you mean "prise"`,
		"doors\n4\n":               `"price", which is missing`,
		"1,2,3,4,5\n":              "found 5 columns",
		"price,doors\ncheap,4\n":   `line 2, column "price": "cheap"`,
		"price,doors\n1,4\ninf,4":  `line 3, column "price": "inf"`,
		"price,doors\n1,4\n1,4,4:": "line 3 has 3 cells",
	} {
		_, err := matchText(shopEncoder(), text)
		wantError(t, err, "new.csv: ", want)
		_, _, err = scanText(shopEncoder(), text)
		wantError(t, err, "new.csv: ", want)
	}
}

func TestMatchTargets(t *testing.T) {
	const text = "sold,price,doors\nyes,1,4\nmaybe,?,9\n,3,9\n"
	e := shopEncoder()
	d := must(matchText(e, text))
	wantText(t, fmt.Sprint(d.Classes(), targetValues(d), d.Labelled().Len(), d.Summary().MissingCells), "[no yes maybe] [1 2 NaN] 2 1")
	wantText(t, must(e.Align(d)).Fingerprint(), d.Fingerprint())

	_, warnings, _ := scanText(e, text)
	wantText(t, strings.Join(warnings, "\n"), "imputed 1 missing cell\n"+
		`column "doors" has a category not seen in training, such as "9", in 2 rows; it counts as missing`)

	d = must(matchText(e, "price,doors\n1,4\n"))
	wantText(t, fmt.Sprint(d.Targets(), d.Len(), d.Labelled().Len()), "[] 1 0")
}

func TestScanAgreesWithMatch(t *testing.T) {
	e := shopEncoder()
	cell := rapid.SampledFrom([]string{"", "?", "1", "4", "4.0", "02", "2.5", "5more", "price", "doors", "x"})
	rapid.Check(t, func(t *rapid.T) {
		var lines []string
		width := rapid.IntRange(2, 4).Draw(t, "width")
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(cell, width, width), 1, 4).Draw(t, "rows") {
			lines = append(lines, strings.Join(row, ","))
		}
		text := strings.Join(lines, "\n")
		rows, _, scanErr := scanText(e, text)
		d, err := matchText(e, text)
		if (err == nil) != (scanErr == nil) {
			t.Fatalf("Match: %v; Scan: %v", err, scanErr)
		}
		if err == nil && fmt.Sprint(rawRows(d)) != fmt.Sprint(rows) {
			t.Fatalf("Match: %v; Scan: %v", rawRows(d), rows)
		}
	})
}

func TestColumnsThatFitTwoWaysGetAWarning(t *testing.T) {
	d := must(parse("1.5,2.5,3.5,4.5\n2.5,1.5,0.5,7.5\n0.5,3.5,1.5,2.5\n", Options{}))
	e := must(NewEncoder(must(d.WithInputs(d.Inputs()[1:])), Standard))
	const doubt = "taken as those of the training table without the target"
	wantWarning(t, must(matchText(e, "2.5,3.5,4.5\n")), doubt)
	for text, want := range map[string]bool{"2.5,3.5,4.5\n": true, "2.5,3.5\n": false, "1.5,2.5,3.5,4.5\n": false} {
		if _, warnings, err := scanText(e, text); err != nil || strings.Contains(fmt.Sprint(warnings), doubt) != want {
			t.Errorf("%q gives %q, %v", text, warnings, err)
		}
	}
}
