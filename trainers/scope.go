package trainers

import (
	"github.com/wolfnet-go/wolfnet/internal/suggest"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// A Scope is how much of a network the algorithm searches at a time.
type Scope int

// The scopes of a search.
const (
	// AutoScope is Neurons for the default ensemble, for most population-based algorithms, and for DFGN on three or more classes.
	// It is Whole if Search.Evaluations, Search.Population, Search.Start, SearchLinear, Init or Paper is set. A checkpoint keeps its scope.
	AutoScope Scope = 0
	// Whole is one search of the flat vector, as in the papers.
	Whole = Scope(plan.Whole)
	// Neurons is a block-coordinate search: the algorithm trains one neuron, RBF unit or TSK rule at a time.
	Neurons = Scope(plan.Blockwise)
)

var scopeNames = []string{"auto", "whole", "neurons"}

// String returns "auto", "whole" or "neurons".
func (s Scope) String() string { return suggest.Name(s, scopeNames) }

// MarshalText returns the scope's name.
func (s Scope) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a scope's name.
func (s *Scope) UnmarshalText(text []byte) error { return suggest.Parse(s, "search", text, scopeNames) }
