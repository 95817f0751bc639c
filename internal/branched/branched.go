// Package branched sizes a network whose flows cannot depend on its sizes, and
// proves what it can about the result.
//
// Such a network is a forest with one source in each tree, and with no emitter,
// leak or control that answers to pressure. Every choice's loss is then a
// number. A linear programme prices the heads, and dynamic programming from the
// tips to the sources finds the cheapest choices, with those prices to bound it.
//
// Whatever the forest cannot express, such as a group, it leaves out. So it is
// a relaxation: its optimum is a lower bound, and the true optimum wherever the
// design that reaches it complies in simulation.
package branched

import (
	"context"
	"math"

	"pipefit/internal/design"
	"pipefit/internal/splitpipe"
)

// Solution is what could be found and proved.
type Solution struct {
	// Design is buildable and complies, by a simulation; or nil.
	Design *design.Design
	// Single is the same with one size a pipe: Design itself, unless the problem is Split.
	Single *design.Design
	// Optimal says that no compliant design is cheaper than Design. A split
	// design, whose lengths keep a hair inside the limits, is so to 0.001%.
	Optimal bool
	// Impossible says that no design complies.
	Impossible bool
	// LowerBound is a cost that no compliant design is under, or nil.
	LowerBound *float64
}

// Solve returns the zero Solution, at once, for a network whose flows may
// depend on its sizes. Its work is capped. If that or the context ends it, it
// returns what it has by then.
func Solve(ctx context.Context, m *design.Model) Solution {
	return solve(ctx, m, min(6e6+4e3*len(m.Pipes), 25e6))
}

func solve(ctx context.Context, m *design.Model, work int) Solution {
	f, ok := survey(ctx, m)
	if !ok {
		return Solution{}
	}
	single := f.solveSingle(ctx, work)
	s := single
	if m.Split {
		s = f.solveSplit(ctx, single.Design)
	}
	s.Single = single.Design
	return s
}

func (f *forest) solveSingle(ctx context.Context, work int) Solution {
	p, possible := f.pose(false)
	if !possible {
		return Solution{Impossible: true}
	}
	found := p.optimise(ctx, work)
	if found.plan != nil {
		if d := p.design(found.plan); p.grouped(found.plan) && f.m.Evaluate(d).Compliant {
			if found.complete {
				return Solution{Design: &d, Optimal: true, LowerBound: new(f.m.Cost(d))}
			}
			return Solution{Design: &d, LowerBound: new(found.bound)}
		}
	}
	if p.linked() {
		found.bound = max(found.bound, p.price(ctx, true).bound)
	}
	return p.bounded(found.bound)
}

// solveSplit takes the cheaper of the best single sizes and the programme's
// rounded optimum, which is the true one unless a length is too short to lay.
func (f *forest) solveSplit(ctx context.Context, single *design.Design) Solution {
	var s Solution
	if f.blendsLinearly() {
		p, possible := f.pose(true)
		if !possible {
			return Solution{Impossible: true}
		}
		if s = p.bounded(p.price(ctx, true).bound); s.Impossible {
			return s
		}
	}
	s.Design = single
	if d, ok := splitDesign(ctx, f.m); ok && (single == nil || f.m.Cost(d) < f.m.Cost(*single)) {
		s.Design = &d
	}
	if s.Design != nil && s.LowerBound != nil {
		cost := f.m.Cost(*s.Design)
		s.Optimal, s.LowerBound = cost <= *s.LowerBound*(1+1e-5), new(min(cost, *s.LowerBound))
	}
	return s
}

func splitDesign(ctx context.Context, m *design.Model) (d design.Design, compliant bool) {
	programme, err := splitpipe.Build(m, splitpipe.FixedFlows)
	if err != nil {
		return d, false
	}
	optimum, err := programme.Solve(ctx)
	if err != nil {
		return d, false
	}
	// An outcome stands with an error too: it is the best design so far.
	outcome, _ := programme.Iterate(ctx, splitpipe.Round(m, optimum.Design))
	return outcome.Design, outcome.Verdict.Compliant
}

// bounded returns what a lower bound alone proves.
func (p *problem) bounded(bound float64) Solution {
	switch {
	case bound > p.dearest():
		return Solution{Impossible: true}
	case math.IsInf(bound, -1):
		return Solution{}
	}
	return Solution{LowerBound: new(max(bound, 0))}
}

// blendsLinearly reports whether every split pipe loses the blend of its two
// sizes' losses. A minor loss falls on the larger bore alone, and two sizes
// beside an old pipe draw another share of the flow.
func (f *forest) blendsLinearly() bool {
	for i := range f.m.Pipes {
		laid, beside := 0, 0
		for _, c := range f.m.Pipes[i].Choices {
			if c.Action == design.Parallel {
				beside++
			} else if c.Size != nil {
				laid++
			}
		}
		if beside > 1 || laid > 1 && f.m.Network.Links[f.m.Pipes[i].Link].MinorLoss > 0 {
			return false
		}
	}
	return true
}
