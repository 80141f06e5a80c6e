package plan

import "github.com/wolfnet-go/wolfnet/datasets"

// WithProducts returns d with further inputs: the product of each pair of encoded ones.
func (d *Data) WithProducts(pairs [][2]int) *Data {
	other := d.WithColumns(func(int, *datasets.Feature) {}) // which copies the encoders
	other.Encoder.Derived.Products = pairs
	other.Inputs = other.Encoder.Width()
	if other.crossFit != nil {
		for _, enc := range other.crossFit.encoders {
			enc.Derived.Products = pairs
		}
	}
	return other
}
