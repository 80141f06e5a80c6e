package metaheur

// A movePlan returns the move of one iteration, given the members' positions before it.
type movePlan func(r *Run, members Pack) Move

// moverSearch is the state of an algorithm that remembers nothing but its positions, and accepts every move.
type moverSearch struct {
	Members Pack

	plan movePlan
	next Pack
}

// startMovers starts a moverSearch that needs at least the given number of members.
func startMovers(r *Run, least int, plan movePlan) (Search, error) {
	n, err := r.PackSize(usualPopulation, least)
	if err != nil {
		return nil, err
	}
	return &moverSearch{Members: r.NewPack(n), plan: plan, next: r.NewPack(n)}, nil
}

func (s *moverSearch) Step(r *Run) {
	if r.Populate(&s.Members) {
		return
	}
	advance(r, s.Members, s.next, s.plan(r, s.Members))
}
