package eval

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// This file finds the keys that a stored record lacks, which encoding/json would read as zero.

// The keys that every release has written.
var (
	manifestKeys = []string{"version", "problems", "algos", "seed", "runs", "shards", "command"}
	problemKeys  = []string{"name", "metric", "higher_is_better", "function", "optimum", "settings"}
	entryKeys    = []string{"campaign", "problem", "algo", "run", "seed", "evals", "seconds", "best", "score", "feasible"}
	historyKeys  = []string{"evals", "value"}
)

// A jsonObject holds the undecoded value of each key.
type jsonObject map[string]json.RawMessage

// require returns an error that names the first of the keys that is absent or null.
func (o jsonObject) require(keys []string) error {
	for _, key := range keys {
		if o[key] == nil || bytes.Equal(o[key], []byte("null")) {
			return fmt.Errorf("it lacks %q", key)
		}
	}
	return nil
}

// requireKeys checks that the object in data has the keys, and that each item of any list under listKey has itemKeys.
func requireKeys(data []byte, keys []string, listKey string, itemKeys []string) error {
	var object jsonObject
	if err := json.Unmarshal(data, &object); err != nil {
		return err
	}
	if err := object.require(keys); err != nil || object[listKey] == nil {
		return err
	}
	var items []jsonObject
	if err := json.Unmarshal(object[listKey], &items); err != nil {
		return err
	}
	for i, item := range items {
		if err := item.require(itemKeys); err != nil {
			return fmt.Errorf("item %d of %q: %w", i+1, listKey, err)
		}
	}
	return nil
}
