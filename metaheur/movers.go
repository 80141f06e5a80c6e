package metaheur

// moverSearch serves the algorithms that remember nothing but their positions, and accept every move.
type moverSearch struct {
	Members Pack

	next Pack
	plan func(r *Run, members Pack) Move // called once per iteration
}

func startMovers(r *Run, least int, plan func(r *Run, members Pack) Move) (Search, error) {
	n, err := r.PackSize(usualPack, least)
	if err != nil {
		return nil, err
	}
	return &moverSearch{Members: r.NewPack(n), next: r.NewPack(n), plan: plan}, nil
}

func (s *moverSearch) Step(r *Run) {
	if !r.Populate(&s.Members) {
		r.advance(s.Members, s.next, s.plan(r, s.Members))
	}
}

// advance proposes next, and then exchanges it with p whether it is better or not.
func (r *Run) advance(p, next Pack, move Move) {
	r.Propose(next, move)
	for i := range p.X {
		p.exchange(i, next, i)
	}
}
