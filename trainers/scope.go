package trainers

import "github.com/wolfnet-go/wolfnet/internal/suggest"

// A Scope is how much of a network the algorithm searches at a time.
type Scope int

// The scopes of a search.
const (
	// AutoScope is Neurons where a Config names an algorithm that does better so, and has nothing that asks for Whole:
	// Search.Evaluations, Search.Population, Search.Start, SearchLinear, Init or Paper. So it is for the default
	// ensemble, and for DFGN on three or more classes. A checkpoint keeps its scope.
	AutoScope Scope = iota
	// Whole is one search of the flat vector, as in the papers.
	Whole
	// Neurons visits the neurons, RBF units or TSK rules in turn, and gives the algorithm a small problem for each visit.
	Neurons
)

var scopeNames = []string{"auto", "whole", "neurons"}

// String returns "auto", "whole" or "neurons".
func (s Scope) String() string { return suggest.Name(s, scopeNames) }

// MarshalText returns the scope's name.
func (s Scope) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a scope's name.
func (s *Scope) UnmarshalText(text []byte) error { return suggest.Parse(s, "search", text, scopeNames) }
