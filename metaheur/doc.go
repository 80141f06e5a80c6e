// Package metaheur minimises a function over a box without gradients.
//
// [Minimize] drives any [Algorithm] on a [Problem], and owns all that algorithms
// would otherwise repeat:
//
//   - The budget is in evaluations and is exact, also when it ends inside a batch.
//     Schedules follow the share of it that is spent.
//   - The objective never sees a point outside the bounds, and NaN ranks below everything.
//   - The same seed gives the same bits for any number of workers.
//   - With a noisy [Problem].Simulate, the result is chosen and reported on fresh episodes.
//
// [MinimizeFront] does the same for several objectives, and returns their Pareto front.
//
// An algorithm's zero value has its source's defaults. Numeric options are
// pointers so that 0 can be asked for: MRGWO{Scale: new(0.8)}. [Algorithms]
// lists them all, and [Parse] builds one from its name.
//
// In the formulas, x is a member's position; α, β and δ are the three best distinct
// points so far; τ is the share of the budget spent; u is a fresh uniform draw
// for each coordinate, and s one for each member. Other members (x_a, x_b, …) are
// drawn at random, distinct from x and from each other.
//
// In the source, the files driver*.go are the loop that runs any algorithm, and catalog*.go
// list the algorithms by name. The rest are the algorithms and the operators that they share.
package metaheur
