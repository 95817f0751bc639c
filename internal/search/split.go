package search

import (
	"math"
	"slices"

	"pipefit/internal/design"
)

// splitter follows an explorer, and splits the pipes of its designs. It has a
// lane of its own, so the explorer goes just where it would for a design of
// single sizes, and a split design is never the dearer.
type splitter struct {
	*lane
	whole     design.Design // the last design that it split
	guide     *guide        // and the last guide
	best      point
	bestDuals []dual
}

// follow splits the explorer's newest designs, and then kicks its own best until
// its work reaches a limit.
func (s *splitter) follow(e *explorer, until int64) {
	s.cold = e.cold
	s.scenes = slices.DeleteFunc(s.scenes, func(sc *scene) bool { return e.sceneOf(sc.trial.Case) < 0 })
	for _, sc := range e.scenes {
		s.watch(sc.trial.Case)
	}
	if !e.best.Equal(s.whole) && (s.whole.Picks == nil || s.spent() < until) {
		s.whole = e.best.Design
		s.try(s.whole, e.elite.duals, 0)
	}
	if e.elite != s.guide && s.spent() < until {
		s.guide = e.elite
		s.shape.begin(whole)
		s.try(s.mend(s.onRungs(s.guide.Design, usualThreshold), 0).Design, e.elite.duals, 0)
	}
	for s.spent() < until && !s.stopped() {
		s.try(s.kicked(e.current.Design), s.bestDuals, s.best.merit(s.hardFine()))
	}
}

// kicked returns a start near the best split design, or near a whole one.
func (s *splitter) kicked(other design.Design) design.Design {
	d := s.best.Clone()
	if s.rng.IntN(4) == 0 {
		d = other.Clone()
	}
	if s.rng.IntN(2) == 0 {
		s.kick(d, other)
		if d = s.onRungs(d, usualThreshold); s.rng.IntN(2) == 0 {
			return d
		}
		return s.mend(d, 0).Design
	}
	// A descent never tries a size that cannot carry a pipe's present flow.
	for range 20 {
		g := s.free[s.rng.IntN(len(s.free))]
		if rungs, next := s.ladders[g].rungs, s.rungIn(d, g)+1; next < len(rungs) {
			d.Picks[g] = design.Pick{Choice: rungs[next]}
			break
		}
	}
	return d
}

func (s *splitter) try(start design.Design, duals []dual, giveUp float64) {
	s.setDuals(duals)
	p := s.splitFrom(start, giveUp)
	for p.beats(s.best) && p.breach == 0 && len(s.roamers) > 0 {
		failed := s.failedFires(0)
		if len(failed) == 0 {
			break
		}
		if !s.watchFires(failed) {
			p.breach = unsolved
			break
		}
		p = s.splitFrom(p.Design, giveUp)
	}
	if p.beats(s.best) {
		s.best, s.bestDuals = p, slices.Clone(s.duals)
	}
}

// splitFrom descends from a buildable design to one whose newly laid pipes may
// have two sizes. Each pipe keeps its action. It gives up, with a design that
// fails, where it cannot beat the given value; 0 is for none.
func (l *lane) splitFrom(start design.Design, giveUp float64) point {
	l.shape.begin(split)
	l.window = l.everywhere()
	d := &descent{Design: start.Clone(), fixed: make([]bool, len(l.Groups)), fine: 4 * l.kickFine(), giveUp: giveUp, steps: 15}
	fix := func(g int) {
		d.fixed[g] = true
		l.holdToOwn(g, d.Picks[g])
	}
	for g, pick := range start.Picks {
		if !l.splittable(g, pick.Choice) {
			fix(g)
		}
	}
	if value := l.relax(d); giveUp > 0 && value > giveUp*(1-settled) {
		return point{d.Design, value, unsolved}
	}
	// Short lengths are mended and left alone, and the other pipes make up for
	// them in small steps, asking for a little more margin each time.
	d.fine, d.steps, d.firstReach, d.target = l.hardFine(), 1, 0.1, 1e-3
	p := point{d.Design, l.costOf(d.Design), unsolved}
	for round := 0; round < 20 && !l.stopped(); round++ {
		for g := range d.Picks {
			if l.lengthen(&d.Picks[g], g) {
				fix(g)
			}
		}
		for k, raise := range d.Raise {
			d.Raise[k] = l.BuiltRaise(k, raise)
		}
		if p = l.evaluateSplit(d.Design); p.breach == 0 {
			break
		}
		if tune("trace", 0) > 1 {
			l.trace("split %d %.0f breach %.5f", round, p.cost, p.breach)
		}
		l.relax(d)
		d.firstReach, d.target = 0.8*d.firstReach, 1.6*d.target
	}
	l.trace("split %.0f breach %.5f from %.0f", p.cost, p.breach, l.costOf(start))
	return p.clone()
}

func (l *lane) holdToOwn(g int, pick design.Pick) {
	l.shape.restrict(g, func(k int) bool { return k == pick.Choice || pick.Share > 0 && k == pick.Other })
}

// evaluateSplit holds each pipe to the limits of the sizes that it has.
func (l *lane) evaluateSplit(d design.Design) point {
	for g, pick := range d.Picks {
		l.holdToOwn(g, pick)
	}
	return l.evaluate(d, keeping)
}

// splittable reports whether a group with this choice has room for two lengths.
// A minor loss counts in the gradient of the one length that bears it, which the
// rows cannot follow, so a pipe with both is left whole.
func (s *space) splittable(g, choice int) bool {
	for _, pipe := range s.Groups[g].Pipes {
		hasGradient := func(l design.Loading) bool { return !math.IsInf(l.PipeLimits[pipe].MaxGradient, 1) }
		if s.Network.Links[s.Pipes[pipe].Link].MinorLoss > 0 && slices.ContainsFunc(s.Loadings, hasGradient) {
			return false
		}
	}
	return s.blendable(g, choice, choice) && s.leastShare(g) <= 0.5
}

// leastShare returns the shortest length of a split, as a share of the group's shortest pipe.
func (s *space) leastShare(g int) float64 {
	shortest := math.Inf(1)
	for _, pipe := range s.Groups[g].Pipes {
		shortest = min(shortest, s.Network.Links[s.Pipes[pipe].Link].Length)
	}
	// The excess keeps a length at the minimum when it is written and read again.
	return max(s.MinLength*(1+1e-6)/shortest, 1e-4)
}

// lengthen rounds a pick's lengths. It mends one that is too short by using more
// of the wider size, and reports whether it had to.
func (s *space) lengthen(pick *design.Pick, g int) bool {
	if pick.Share == 0 {
		return false
	}
	least := s.leastShare(g)
	share := s.BuiltShare(g, min(pick.Share, 1-least))
	short := share < least || pick.Share > 1-least
	if pick.Share = share; share < least {
		*pick = design.Pick{Choice: pick.Choice}
	}
	return short
}
