package objective

import "github.com/wolfnet-go/wolfnet/internal/kernel"

// A weightProbe is a probe that changes one weight of an MLP. Its forward pass shares
// all that lies before its neuron with the centre's, and recomputes only the rest.
type weightProbe struct {
	param, layer, neuron int
	input                int // the one that the weight applies to, or biasInput
	step                 [1]float32
	// onward holds the weights from the neuron to the next layer, and negated their negatives.
	onward, negated []float32
}

const biasInput = -1

// aim makes q the probe that adds step to a parameter of the centre, whose weights are given.
func (q *weightProbe) aim(stages []stage, weights []float32, param int, step float64) {
	q.param = param
	q.step[0] = float32(step)
	q.layer = len(stages) - 1
	for stages[q.layer].offset > param {
		q.layer--
	}
	s := &stages[q.layer]
	q.neuron = (param - s.offset) / (s.inputs + 1)
	q.input = (param - s.offset) % (s.inputs + 1)
	if q.input == s.inputs {
		q.input = biasInput
	}
	q.onward, q.negated = q.onward[:0], q.negated[:0]
	if q.layer == len(stages)-1 {
		return
	}
	next := &stages[q.layer+1]
	for unit := range next.units {
		w := weights[next.offset+unit*(next.inputs+1)+q.neuron]
		q.onward = append(q.onward, w)
		q.negated = append(q.negated, -w)
	}
}

func (q *weightProbe) sameNeuron(other *weightProbe) bool {
	return q.layer == other.layer && q.neuron == other.neuron
}

// runCentre passes one tile through the centre, and leaves the output of each weight probe's neuron in w.probed.
func (p *Prober) runCentre(w *probeWorker, in []kernel.Line) {
	weights := p.centreWeights()
	ones := &w.centre.spare[0]
	for r := range ones {
		ones[r] = 1
	}
	k := 0 // the probes come layer by layer
	for l := range w.centre.stages {
		s := &w.centre.stages[l]
		kernel.Dense(w.sums[l], in, weights[s.offset:])
		copy(s.out, w.sums[l])
		activate(s.activation, s.out)

		first := k
		for ; k < len(p.weightProbes) && p.weightProbes[k].layer == l; k++ {
			q := &p.weightProbes[k]
			source := ones
			if q.input != biasInput {
				source = &in[q.input]
			}
			kernel.AddScaled(w.probed[k:k+1], w.sums[l][q.neuron:], source, q.step[:])
		}
		activate(s.activation, w.probed[first:k])
		in = s.out
	}
}

// finishWeightProbe takes probe k from its neuron to the outputs of the worker's workspace. It is called for each k in turn.
func (p *Prober) finishWeightProbe(w *probeWorker, k int) {
	q := &p.weightProbes[k]
	m := w.evaluator.workspaces[0]
	if q.layer == len(m.stages)-1 {
		copy(m.logits, w.centre.logits)
		m.outputs()[q.neuron] = w.probed[k]
		return
	}
	// The probes of one neuron come together, and share the next layer's sums without it.
	others := w.others[:len(q.onward)]
	if k == 0 || !q.sameNeuron(&p.weightProbes[k-1]) {
		kernel.AddScaled(others, w.sums[q.layer+1], &w.centre.stages[q.layer].out[q.neuron], q.negated)
	}
	next := &m.stages[q.layer+1]
	kernel.AddScaled(next.out, others, &w.probed[k], q.onward)
	activate(next.activation, next.out)
	run(m.stages[q.layer+2:], p.centreWeights(), next.out)
}
