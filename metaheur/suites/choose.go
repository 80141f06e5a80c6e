package suites

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/suggest"
)

// choose returns the members that choices name, or else the usual ones that are defined at dim.
func (s suite) choose(choices []string, dim int) ([]member, error) {
	if len(choices) == 0 {
		leftOut := func(m member) bool { return !m.isUsual() || m.undefined[dim] != "" }
		return slices.DeleteFunc(slices.Clone(s.members), leftOut), nil
	}
	var chosen []member
	for _, choice := range choices {
		members, err := s.find(choice)
		if err != nil {
			return nil, err
		}
		for _, m := range members {
			if !slices.ContainsFunc(chosen, func(c member) bool { return c.id == m.id }) {
				chosen = append(chosen, m)
			}
		}
	}
	return chosen, nil
}

// find resolves one choice. Names go first, because eld's look like numbers.
func (s suite) find(choice string) ([]member, error) {
	key := strings.TrimPrefix(slug(choice), s.name+"-")
	var ids, titles []string
	for _, m := range s.members {
		if key == slug(m.id) || key == slug(m.title) {
			return []member{m}, nil
		}
		ids = append(ids, m.id)
		titles = append(titles, slug(m.title))
	}
	first, last, ok := parseRange(key)
	if !ok {
		return nil, suggest.Unknown(s.name+" function", choice, append(ids, titles...))
	}
	if first > last {
		return nil, fmt.Errorf("the range of functions %q runs backwards", choice)
	}
	if first < 1 || last > len(ids) {
		known := strings.Join(ids, ", ")
		if ids[0] == label(1) {
			known = "F1 to " + label(len(ids))
		}
		return nil, fmt.Errorf("unknown %s function %q (choose from %s)", s.name, choice, known)
	}
	return s.members[first-1 : last], nil
}

// parseRange reads "3", "f3", "1-5" or "f1-f5".
func parseRange(text string) (first, last int, ok bool) {
	from, to, isRange := strings.Cut(text, "-")
	if !isRange {
		to = from
	}
	first, errFirst := strconv.Atoi(strings.TrimPrefix(from, "f"))
	last, errLast := strconv.Atoi(strings.TrimPrefix(to, "f"))
	return first, last, errFirst == nil && errLast == nil
}

// slug returns a name in the form that needs no quotes in a shell.
func slug(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), "-")) }
