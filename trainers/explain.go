package trainers

import "github.com/wolfnet-go/wolfnet/datasets"

// A background holds the rows that explanations compare with.
type background []struct{}

func newBackground(*datasets.Dataset, *datasets.Encoder) background { return background{} }

func (b background) validate(*datasets.Encoder) error { return nil }
