package objective

import "github.com/wolfnet-go/wolfnet/internal/kernel"

// A Pass is one goroutine's scratch space for a network's outputs on rows that come a few at a time, as a simulation's states do.
type Pass struct {
	program   Program
	workspace *workspace
	tile      []kernel.Line
	single    *singlePass // nil unless the network is an MLP
	// singleIsStale puts off loading it until it is needed.
	singleIsStale bool
}

// NewPass returns a pass that is yet to be loaded.
func NewPass(p Program) *Pass {
	pass := &Pass{program: p, workspace: newWorkspace(&p), tile: make([]kernel.Line, p.Inputs)}
	pass.workspace.weights = make([]float32, p.numWeights())
	if p.direct {
		pass.single = newSinglePass(pass.workspace.stages)
	}
	return pass
}

// Load sets the network's parameters.
func (p *Pass) Load(params []float64) {
	p.program.load(p.workspace.weights, params)
	p.singleIsStale = true
}

// Forward computes the outputs for at most [TileRows] rows. Both in and out hold one row after the other.
func (p *Pass) Forward(out, in []float64) {
	inputs, outputs := p.program.Inputs, p.program.Outputs
	rows := len(in) / inputs
	if p.single != nil && rows <= p.single.mostRows {
		if p.singleIsStale {
			p.single.load(p.workspace.weights)
			p.singleIsStale = false
		}
		for i := range rows {
			p.single.forward(out[i*outputs:][:outputs], in[i*inputs:][:inputs])
		}
		return
	}
	for i := range rows {
		for j, v := range in[i*inputs:][:inputs] {
			p.tile[j][i] = narrowInput(v)
		}
	}
	lines := run(p.workspace.stages, p.workspace.weights, p.tile)
	for i := range rows {
		for k := range lines {
			out[i*outputs+k] = float64(lines[k][i])
		}
	}
}
