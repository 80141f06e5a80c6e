package objective

import "github.com/wolfnet-go/wolfnet/internal/kernel"

// A nudge is a probe that changes one weight of an MLP. Its forward pass shares
// all that lies before its neuron with the centre's, and recomputes only the rest.
type nudge struct {
	param, layer, neuron int
	input                int // −1 for the bias
	step                 [1]float32
	// onward holds the weights from the neuron to the next layer, and back their negatives.
	onward, back []float32
}

func (n *nudge) aim(stages []stage, weights []float32, param int, step float64) {
	n.param, n.step[0], n.layer = param, float32(step), len(stages)-1
	for stages[n.layer].offset > param {
		n.layer--
	}
	s := &stages[n.layer]
	n.neuron, n.input = (param-s.offset)/(s.inputs+1), (param-s.offset+1)%(s.inputs+1)-1
	n.onward, n.back = n.onward[:0], n.back[:0]
	if n.layer+1 < len(stages) {
		next := &stages[n.layer+1]
		for o := range next.units {
			w := weights[next.offset+o*(next.inputs+1)+n.neuron]
			n.onward, n.back = append(n.onward, w), append(n.back, -w)
		}
	}
}

// runNudges passes one tile through the centre and then through each nudge, and hands every nudge's outputs to keep.
func (p *Prober) runNudges(w *probeWorker, in []kernel.Line, keep func(m *machine, k int)) {
	weights, stages, m := p.weights[len(p.weights)-1], w.centre.stages, w.evaluator.machines[0]
	ones := &w.centre.spare[0]
	for r := range ones {
		ones[r] = 1
	}
	for l, hi := 0, 0; l < len(stages); l++ {
		kernel.Dense(w.sums[l], in, weights[stages[l].offset:])
		copy(stages[l].out, w.sums[l])
		activate(stages[l].activation, stages[l].out)

		lo := hi
		for ; hi < len(p.nudges) && p.nudges[hi].layer == l; hi++ {
			n, source := &p.nudges[hi], ones
			if n.input >= 0 {
				source = &in[n.input]
			}
			kernel.AddScaled(w.nudged[hi:hi+1], w.sums[l][n.neuron:], source, n.step[:])
		}
		activate(stages[l].activation, w.nudged[lo:hi])
		in = stages[l].out
	}
	for k := range p.nudges {
		n := &p.nudges[k]
		if n.layer == len(stages)-1 {
			copy(m.logits, w.centre.logits)
			m.logits[1+n.neuron] = w.nudged[k]
			keep(m, k)
			continue
		}
		// others is the next layer's sums without this neuron. The nudges of one neuron come together and share it.
		next, others := &m.stages[n.layer+1], w.others[:len(n.onward)]
		if k == 0 || p.nudges[k-1].neuron != n.neuron || p.nudges[k-1].layer != n.layer {
			kernel.AddScaled(others, w.sums[n.layer+1], &stages[n.layer].out[n.neuron], n.back)
		}
		kernel.AddScaled(next.out, others, &w.nudged[k], n.onward)
		activate(next.activation, next.out)
		run(m.stages[n.layer+2:], weights, next.out)
		keep(m, k)
	}
}
