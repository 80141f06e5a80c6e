package spec

// The keys of the entrant's settings that may change the objective of its search.
const (
	NetKey        = "net"
	HiddenKey     = "hidden"
	SearchKey     = "search"
	ActivationKey = "activation"
	LinearKey     = "linear"
	EnsembleKey   = "ensemble"
	LossKey       = "loss"
	L2Key         = "l2"
)

// ObjectiveSettings returns those that a spec has, as key=value, after "linear" if it is that of the linear model.
func ObjectiveSettings(spec string) (settings []string) {
	if Split(spec)[0].Name == "linear" {
		settings = append(settings, "linear")
	}
	for _, key := range []string{NetKey, HiddenKey, SearchKey, ActivationKey, LinearKey, EnsembleKey, LossKey, L2Key} {
		value := Setting(spec, key)
		if value != "" {
			settings = append(settings, key+"="+value)
		}
	}
	return settings
}
