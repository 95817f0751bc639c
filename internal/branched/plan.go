package branched

import (
	"math"
	"slices"

	"pipefit/internal/design"
)

// plan is an answer to a problem.
type plan struct {
	option []int     // by vertex
	raise  []float64 // by source
	cost   float64
}

// broken returns the lane that a plan falls furthest short in, or none.
func (p *problem) broken(pl *plan) int {
	if pl == nil {
		return none
	}
	worst, shortest := none, 100*grain
	level := make([]float64, len(p.vertices))
	for k := range p.lanes {
		l := &p.lanes[k]
		for v, at := range p.vertices {
			if at.parent == none {
				level[v] = float64(l.sign*pl.raise[v]) - l.loss[v][0]
				continue
			}
			o := p.options[v][pl.option[v]]
			level[v] = l.down(v, pl.option[v], level[at.parent])
			short := max(max(l.floor[v], p.classFloor(l, v, o, v))-level[v], p.classFloor(l, v, o, at.parent)-level[at.parent])
			if short > shortest {
				worst, shortest = k, short
			}
		}
	}
	return worst
}

// design returns a plan as a design. A source is raised by a hair more than it
// must be, so that the limit which that meets still holds after rounding.
func (p *problem) design(pl *plan) design.Design {
	const hair = 1e-5 // ft
	d := design.Design{Picks: make([]design.Pick, len(p.m.Groups)), Raise: make([]float64, len(p.m.Sources))}
	for v, at := range p.vertices {
		if at.pipe != none {
			d.Picks[p.m.Pipes[at.pipe].Group].Choice = p.options[v][pl.option[v]].choice
		} else if at.parent == none && pl.raise[v] > 0 {
			d.Raise[slices.Index(p.m.Sources, p.raise[v])] = min(pl.raise[v]+hair, p.raise[v].MaxRaise)
		}
	}
	return d
}

// grouped reports whether the pipes of each group have one choice in a plan.
func (p *problem) grouped(pl *plan) bool {
	d := p.design(pl)
	for v, at := range p.vertices {
		if at.pipe != none && d.Picks[p.m.Pipes[at.pipe].Group].Choice != p.options[v][pl.option[v]].choice {
			return false
		}
	}
	return true
}

// linked reports whether there is a group or a cap on all breaks, which a
// linear programme can hold and a plan cannot.
func (p *problem) linked() bool {
	return len(p.m.Groups) < len(p.m.Pipes) || !math.IsInf(p.m.MaxBreaksTotal, 1)
}
