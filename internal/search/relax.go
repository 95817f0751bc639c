package search

import (
	"cmp"
	"math"
	"slices"

	"pipefit/internal/design"
)

// descent is a run of linear programmes over blended sizes. Each is built
// about a simulation of the last one's answer, so the flows move with the sizes.
// A group's resistance may change only by so much in a step, and by less each
// time that it turns back.
type descent struct {
	design.Design
	groups []int // those that may change
	// held groups sit out the first steps, so that the rest adapt to a kick.
	held      []int
	heldSteps int
	fine      float64
	// giveUp is a value that the descent is of no use unless it beats.
	giveUp     float64
	steps      int
	target     float64 // the margin to aim for
	firstReach float64 // 0 for the widest

	reach, last []float64 // by group: the relative change allowed, and the last made
}

const (
	widestReach = 3.0
	// settled is the relative change in value at which a descent has ended.
	settled = 3e-5
)

// relax runs a descent in place. It returns the cost that the design would have
// with its last small breaches mended, plus the fine on any that cannot be.
func (l *lane) relax(d *descent) float64 {
	d.reach, d.last = slices.Grow(d.reach[:0], len(l.Groups))[:len(l.Groups)], make([]float64, len(l.Groups))
	for _, g := range d.groups {
		d.reach[g] = cmp.Or(d.firstReach, widestReach)
	}
	value := math.Inf(1)
	for step := 0; step < d.steps && !l.stopped(); step++ {
		if l.evaluate(d.Design, steering).breach >= unsolved {
			return math.Inf(1)
		}
		l.fitHulls(d)
		l.stat("steps", 1)
		before := l.costOf(d.Design)
		l.beginProgramme(d.fine, d.target)
		l.offerBlends(d, step)
		l.addKeptRows()
		next := before + l.solveProgramme()
		l.keepDuals()
		l.takeStep(d, step)
		change := math.Abs(next - value)
		value = next
		if fined := value - l.costOf(d.Design); fined > settled*value && step > d.heldSteps+1 && d.fine < l.hardFine() {
			d.fine *= 4
			continue
		}
		if step > d.heldSteps && (change < settled*value || value-float64(tune("giveup", 3)*change) > d.giveUp && step > d.heldSteps+1) {
			break
		}
	}
	return value
}

// hardFine is a fine for a foot of breach that no saving outweighs.
func (s *space) hardFine() float64 { return 10 * s.scale }

// fitHulls leaves out the sizes that the present pressures, and in a split
// design the present flows, rule out.
func (l *lane) fitHulls(d *descent) {
	if l.shape.mode != split && !l.classed {
		return
	}
	for _, g := range d.groups {
		pick := d.Picks[g]
		l.shape.restrict(g, func(k int) bool {
			if k == pick.Choice || pick.Share > 0 && k == pick.Other {
				return l.bears(g, k, 1.03) // a step's small error is for the next to mend
			}
			return (l.shape.mode != split || l.blendable(g, pick.Choice, k)) && l.bears(g, k, 1)
		})
		if len(l.shape.own[g]) == 0 && l.shape.mode == split {
			l.shape.restrict(g, func(k int) bool { return k == pick.Choice })
		}
	}
	l.measure()
}

// bears reports whether a choice would take the pressures that its group now
// has and, in a split design, the flows.
func (l *lane) bears(g, choice int, leeway float64) bool {
	for _, sc := range l.scenes {
		for _, pipe := range l.Groups[g].Pipes {
			for _, index := range sc.rules.ofPipe[pipe] {
				r := &sc.rules.list[index]
				if r.kind == classRule && sc.trial.State.Head[r.node]-r.bound > leeway*l.Pipes[pipe].Choices[choice].Class {
					return false
				}
				if r.kind == lossRule && l.shape.mode == split && !sc.carries(pipe, choice, leeway) {
					return false
				}
			}
		}
	}
	return true
}

// offerBlends gives each group a column: the relative change in its resistance.
func (l *lane) offerBlends(d *descent, step int) {
	var points, costs []float64
	for _, g := range d.groups {
		ladder, hull, pick := &l.ladders[g], l.shape.hulls[g], d.Picks[g]
		if len(hull) < 2 {
			d.Picks[g] = design.Pick{Choice: hull[0]}
			continue
		}
		if step < d.heldSteps && slices.Contains(d.held, g) {
			continue
		}
		now, cost := ladder.resistanceOf(pick), pick.Mix(ladder.cost[pick.Choice], ladder.cost[pick.Other])
		widest, narrowest := ladder.resistance[hull[0]], ladder.resistance[hull[len(hull)-1]]
		lo := min(max(now/(1+d.reach[g]), widest), narrowest)
		hi := max(min(now*(1+d.reach[g]), narrowest), widest)
		points, costs = points[:0], costs[:0]
		add := func(resistance float64) {
			at := ladder.blend(hull, resistance)
			points = append(points, resistance/now-1)
			costs = append(costs, at.Mix(ladder.cost[at.Choice], ladder.cost[at.Other])-cost)
		}
		add(lo)
		for _, k := range hull {
			if r := ladder.resistance[k]; r > lo*(1+1e-6) && r < hi*(1-1e-6) {
				points, costs = append(points, r/now-1), append(costs, ladder.cost[k]-cost)
			}
		}
		if hi > lo*(1+1e-8) {
			add(hi)
		}
		t := ladder.segment(hull, now)
		from, to := hull[t], hull[t+1]
		l.addColumn(column{group: g, from: from, to: to, scale: now / (ladder.resistance[to] - ladder.resistance[from])}, points, costs)
	}
	l.addRaises()
}

// takeStep applies the programme's solution, and sets each group's next reach.
func (l *lane) takeStep(d *descent, step int) {
	for j, x := range l.lp.X() {
		c := &l.columns[j]
		if c.group < 0 {
			d.Raise[c.source] = l.raised(c.source, x)
			continue
		}
		g, ladder := c.group, &l.ladders[c.group]
		d.Picks[g] = ladder.blend(l.shape.hulls[g], ladder.resistanceOf(d.Picks[g])*(1+x))
		size := max(x, -x/(1+x))
		if x*d.last[g] < 0 && size > 1e-4 {
			d.reach[g] = max(tune("shrink", 0.5)*min(size, d.reach[g]), 1e-3)
		} else if size > 0.99*d.reach[g] && step < 20 {
			d.reach[g] = min(tune("grow", 1.3)*d.reach[g], widestReach)
		}
		if size > 1e-4 {
			d.last[g] = x
		}
	}
}

func (l *lane) raised(source int, by float64) float64 {
	return min(max(l.laid.Raise[source]+by, 0), l.Sources[source].MaxRaise)
}

// onHulls returns a design with the same resistances, as near as the hulls allow.
func (s *space) onHulls(d design.Design) design.Design {
	d = d.Clone()
	for g := range d.Picks {
		ladder := &s.ladders[g]
		d.Picks[g] = ladder.blend(ladder.hull, ladder.resistanceOf(d.Picks[g]))
	}
	return d
}

// onRungs returns the design of whole choices that is nearest in resistance.
func (s *space) onRungs(d design.Design) design.Design {
	d = d.Clone()
	for g, pick := range d.Picks {
		ladder := &s.ladders[g]
		rung := ladder.rungOf[pick.Choice]
		if pick.Share > 0 {
			rung = ladder.nearest(ladder.resistanceOf(pick))
		}
		d.Picks[g] = design.Pick{Choice: ladder.rungs[rung]}
	}
	return d
}
