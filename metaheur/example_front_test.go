package metaheur_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wolfnet-go/wolfnet/metaheur"
)

// can is a cylinder of radius x[0] and height x[1]. It should have little surface, and much volume.
var can = metaheur.Problem{
	Lower: []float64{1, 1}, Upper: []float64{5, 10}, Objectives: 2,
	VectorFunc: func(dst, x []float64) {
		dst[0] = 2 * x[0] * (x[0] + x[1])
		dst[1] = -x[0] * x[0] * x[1]
	},
}

func ExampleMinimizeFront() {
	res, err := metaheur.MinimizeFront(context.Background(), can, nil, metaheur.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d points, from %.0f to %.0f\n", len(res.Front), res.Front[0].X, res.Front[len(res.Front)-1].X)
	// Output: 100 points, from [1 1] to [5 10]
}

// ParetoJitter tries a point near each member, ever nearer as the budget runs out.
type ParetoJitter struct{ Radius float64 }

type paretoJitterSearch struct {
	Members metaheur.Pack

	trial  metaheur.Pack
	radius float64
}

func (a ParetoJitter) Start(r *metaheur.Run) (metaheur.Search, error) {
	n, err := r.PackSize(50, 1)
	if err != nil {
		return nil, err
	}
	return &paretoJitterSearch{Members: r.NewParetoPack(n), trial: r.NewParetoPack(n), radius: a.Radius}, nil
}

func (s *paretoJitterSearch) Step(r *metaheur.Run) {
	if r.Populate(&s.Members) {
		return
	}
	radius := s.radius * (1 - r.Share())
	r.Improve(s.Members, s.trial, func(i int, x []float64, rnd *metaheur.Rand) {
		for j := range x {
			x[j] = s.Members.X[i][j] + radius*rnd.NormFloat64()
		}
	})
}

func ExampleRun_NewParetoPack() {
	res, err := metaheur.MinimizeFront(context.Background(), can, ParetoJitter{Radius: 1}, metaheur.Settings{Evaluations: 5000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from %.0f to %.0f\n", res.Front[0].X, res.Front[len(res.Front)-1].X)
	// Output: from [1 1] to [5 10]
}
