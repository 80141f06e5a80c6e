package slurm

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/wolfnet-go/wolfnet/internal/option"
)

// The variables that stand for sbatch's --array and --wait.
const arrayVariable, waitVariable = "SBATCH_ARRAY_INX", "SBATCH_WAIT"

// A submission is what sbatch is given for one job, besides the script.
type submission struct{ args, env []string }

// divideOptions divides Options and the environment between the two jobs.
// Both get everything but the options that would cost the campaign its merge job.
func (j Job) divideOptions() (array, merge submission, err error) {
	options, err := splitOptions(j.Options)
	if err != nil {
		return array, merge, err
	}
	indices, source := os.Getenv(arrayVariable), arrayVariable
	for _, o := range options {
		switch o.name {
		case "array":
			indices, source = o.value, "--array"
		case "quiet":
			// It would hide the array's id, and sbatch's other output is not shown anyway.
		case "wait":
			// On the array, a failing task would look like a failed submission.
			merge.args = append(merge.args, o.words...)
		default:
			array.args = append(array.args, o.words...)
			merge.args = append(merge.args, o.words...)
		}
	}
	throttle, ok := parseThrottle(indices, j.Tasks)
	if !ok {
		return array, merge, option.Errorf("Job.Options",
			"%s is %q, but the array needs one task for each shard: write 1-%d, or 1-%[3]d%%N to run N at a time", source, indices, j.Tasks)
	}
	array.args = append(array.args, fmt.Sprintf("--array=1-%d%s", j.Tasks, throttle))
	array.env = environWithout(arrayVariable, waitVariable)
	merge.env = environWithout(arrayVariable)
	return array, merge, nil
}

// parseThrottle returns the "%2" of a value of --array such as "1-8%2", or "" if it has none.
// The indices have to be those of all the tasks, counted from 0 or 1, or be left out.
func parseThrottle(value string, tasks int) (throttle string, ok bool) {
	unbracketed := strings.NewReplacer("[", "", "]", "").Replace(value)
	indices, limit, limited := strings.Cut(unbracketed, "%")
	all := []string{"", fmt.Sprintf("1-%d", tasks), fmt.Sprintf("0-%d", tasks-1)}
	if !slices.Contains(all, indices) {
		return "", false
	}
	if !limited {
		return "", true
	}
	_, err := strconv.ParseUint(limit, 10, 31)
	return "%" + limit, err == nil
}

func environWithout(names ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(names, name)
	})
}

// An sbatchOption is one option, in any of its spellings.
type sbatchOption struct {
	name, value string   // the name is the long one, or empty if it does not matter here
	words       []string // to pass it on with
}

// splitOptions reads arguments as sbatch does: "-Qa1-8" is "-Q -a 1-8", and "--arr" is "--array".
func splitOptions(args []string) ([]sbatchOption, error) {
	var options []sbatchOption
	for len(args) > 0 {
		word := args[0]
		args = args[1:]
		for isSwitch(word) && len(word) > 2 {
			o, _ := readOption(word[:2])
			options = append(options, o)
			word = "-" + word[2:]
		}
		o, valueFollows := readOption(word)
		if valueFollows {
			if len(args) == 0 {
				return nil, option.Errorf("Job.Options", "sbatch's option %q needs a value", word)
			}
			o.value = args[0]
			o.words = append(o.words, o.value)
			args = args[1:]
		}
		options = append(options, o)
	}
	return options, nil
}

// isSwitch reports whether word starts with a short option that takes no value.
func isSwitch(word string) bool {
	const switches = "hHOQsvVW"
	return len(word) >= 2 && word[0] == '-' && strings.ContainsRune(switches, rune(word[1]))
}

// readOption reads one word, and reports whether the next is known to be its value.
func readOption(word string) (o sbatchOption, valueFollows bool) {
	o.words = []string{word}
	if long, ok := strings.CutPrefix(word, "--"); ok {
		abbreviation, value, joined := strings.Cut(long, "=")
		var takesValue bool
		o.name, takesValue = longOption(abbreviation)
		o.value = value
		return o, takesValue && !joined
	}
	if len(word) < 2 || word[0] != '-' {
		return o, false
	}
	o.name = map[byte]string{'a': "array", 'Q': "quiet", 'W': "wait"}[word[1]]
	o.value = word[2:]
	// The value of -k is optional, and so has to be joined to it.
	return o, o.value == "" && !isSwitch(word) && word != "-k"
}

// longOption knows the options that divideOptions acts on, and those whose value is
// free text, which could look like one of them.
func longOption(abbreviation string) (name string, takesValue bool) {
	for _, known := range []struct {
		shortest, name string
		takesValue     bool
	}{
		{"ar", "array", true}, {"qu", "quiet", false}, {"wait", "wait", false},
		{"com", "comment", true}, {"j", "job-name", true}, {"wc", "wckey", true},
	} {
		if strings.HasPrefix(abbreviation, known.shortest) && strings.HasPrefix(known.name, abbreviation) {
			return known.name, known.takesValue
		}
	}
	return "", false
}
