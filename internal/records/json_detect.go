package records

import (
	"encoding/json"
	"errors"
	"strings"
)

// adviseJSONLines ends the refusal of JSON of another shape.
const adviseJSONLines = `write one object on each line, as pandas does with to_json(orient="records", lines=True)`

var errJSONDocument = errors.New("this is JSON, but not JSON Lines of objects; " + adviseJSONLines)

// isJSONLines reports whether at least half the lines of the sample are objects. The others are then errors, and no rows of CSV.
func isJSONLines(sample []line) bool {
	var objects, others int
	for _, l := range sample {
		text := strings.TrimSpace(l.text)
		switch {
		case text == "", text == "{}":
		case startsObject(text) && !hasCellsAfterJSON(text):
			objects++
		default:
			others++
		}
	}
	return objects > 0 && objects >= others
}

// isJSONDocument reports whether the sample is JSON of another shape: an array, an object over several lines, or lines of arrays.
func isJSONDocument(sample []line) bool {
	var texts []string
	for _, l := range sample {
		text := strings.TrimSpace(l.text)
		if text != "" {
			texts = append(texts, text)
		}
	}
	if len(texts) == 0 || hasCellsAfterJSON(texts[0]) {
		return false
	}
	start := strings.Join(texts[:min(len(texts), minSample)], " ")
	_, firstCloses := cutJSON(texts[0])
	_, allCloses := cutJSON(strings.Join(texts, " "))
	// An object that is open on its line, and that the next objects do not close, is a damaged row of JSON Lines.
	spansLines := !firstCloses && (allCloses || !isJSONLines(sample))
	return startsArrayOfRows(start) || startsObject(start) && spansLines || areArrays(texts)
}

// startsObject reports whether text starts with a brace, a key and a colon. Python's single quotes count, to be refused as JSON.
func startsObject(text string) bool {
	p := jsonParser{rest: text}
	if !p.accept('{') {
		return false
	}
	switch p.peek() {
	case '"':
		p.quoted()
	case '\'':
		_, p.rest, _ = strings.Cut(p.rest[1:], "'")
	default:
		return false
	}
	return p.accept(':')
}

// startsArrayOfRows reports whether text starts as an array of objects or of arrays.
func startsArrayOfRows(text string) bool {
	p := jsonParser{rest: text}
	return p.accept('[') && (p.peek() == '[' || startsObject(p.rest))
}

// areArrays reports whether each text is one array of several values.
func areArrays(texts []string) bool {
	for _, text := range texts {
		if text[0] != '[' || !json.Valid([]byte(text)) || !strings.Contains(text, ",") {
			return false
		}
	}
	return true
}

// cutJSON returns what follows the array or object that text starts with, if it has one that closes.
func cutJSON(text string) (rest string, closes bool) {
	if text[0] != '[' && text[0] != '{' {
		return "", false
	}
	p := jsonParser{rest: text}
	p.skipNested()
	return p.rest, p.err == nil
}

// hasCellsAfterJSON reports whether text is a row of delimited text whose first cell happens to be JSON, as in {"a":1},5.
func hasCellsAfterJSON(text string) bool {
	rest, closes := cutJSON(text)
	rest = strings.Trim(rest, ", \t]}")
	return closes && rest != "" && !startsObject(rest)
}
