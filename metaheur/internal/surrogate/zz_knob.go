package surrogate

import (
	"cmp"
	"os"
	"strconv"
	"strings"
)

var knobValues = func() map[string][]float64 {
	m := map[string][]float64{}
	for _, kv := range strings.Fields(os.Getenv("K")) {
		k, vs, _ := strings.Cut(kv, "=")
		for _, v := range strings.Split(vs, ",") {
			f, err := strconv.ParseFloat(v, 64)
			if err != nil {
				panic(err)
			}
			m[k] = append(m[k], f)
		}
	}
	return m
}()

func knob(name string, usual float64) float64 {
	if v, ok := knobValues[name]; ok {
		return v[0]
	}
	return usual
}
func knobs(name string, usual ...float64) []float64 {
	if v, ok := knobValues[name]; ok {
		return v
	}
	return usual
}
func warpsOf(v []float64) (w []warp) {
	for i := 0; i < len(v); i += 2 {
		w = append(w, warp{v[i], v[i+1]})
	}
	return w
}
func cmpFloat(a, b float64) int { return cmp.Compare(a, b) }
