package trainers

import (
	"github.com/wolfnet-go/wolfnet/internal/checkpoint"
	"github.com/wolfnet-go/wolfnet/internal/versions"
	"github.com/wolfnet-go/wolfnet/trainers/internal/family"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// request returns a valid c as package plan takes it. File is its open checkpoint, or nil.
func (c Config) request(file *checkpoint.File) plan.Request {
	r := plan.Request{
		Net: family.All[c.Net], Hidden: c.Hidden, Activation: c.Activation, Rules: c.Rules, Linear: plan.Linear(c.Linear),
		Ensemble: c.Ensemble, PlainEncoding: c.PlainEncoding, Boost: int(c.Boost),
		Loss: losses[c.Loss], LossFunc: c.LossFunc, ClassWeights: c.ClassWeights, BalanceClasses: c.BalanceClasses,
		Validation: c.Validation, L2: c.L2, Bound: c.Bound,
		Algorithm: c.Algorithm, Scope: plan.Scope(c.Scope), Search: c.Search, Batch: c.Batch, Float64: c.Float64,
		Paper: c.Paper, Defaults: versions.Version(c.Defaults), Begun: file.Begun(),
	}
	if m := c.Init; m != nil {
		t := m.training
		r.Net = family.All[m.kind]
		r.Init = &plan.WarmStart{
			Network: family.Of(m.net), Params: m.params, Encoder: m.encoder,
			Scope: plan.Scope(t.Scope), Linear: plan.Linear(t.Linear), Loss: losses[t.Loss], Bound: t.Bound,
		}
	}
	return r
}
