package crossval

import "github.com/wolfnet-go/wolfnet/trainers"

// Costs returns nil, or those of m by label, since two tables may number the same classes differently.
func Costs(m *trainers.Model) map[string]float64 {
	costs := m.Costs()
	if costs == nil {
		return nil
	}
	byLabel := map[string]float64{}
	for k, class := range m.Encoder().Classes {
		byLabel[class] = costs[k]
	}
	return byLabel
}
