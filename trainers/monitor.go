package trainers

import "github.com/wolfnet-go/wolfnet/datasets"

// Scores are those of a model when it was made.
type Scores struct{}

// distributions holds that of each input in the training rows.
type distributions []struct{}

func newDistributions(*datasets.Dataset, *datasets.Encoder) distributions { return nil }

func (d distributions) validate(*datasets.Encoder) error { return nil }
