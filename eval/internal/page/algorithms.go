package page

import (
	"github.com/wolfnet-go/wolfnet/internal/traits"
	"github.com/wolfnet-go/wolfnet/metaheur"
)

// NeedsGradient reports whether a listed algorithm is backpropagation, which a report must say.
func NeedsGradient(info metaheur.Info) bool {
	algorithm, err := metaheur.Parse(info.Name)
	return err == nil && traits.Of(algorithm).NeedsGradient
}
