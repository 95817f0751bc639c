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
	whole design.Design // the last design that it split
	guide *guide        // and the last guide
	best  point
}

func (s *splitter) follow(e *explorer) {
	try := func(start design.Design) {
		for _, sc := range e.scenes {
			s.watch(sc.trial.Case)
		}
		p := s.splitFrom(start)
		for p.breach == 0 && s.watchFires(0) {
			p = s.splitFrom(start)
		}
		if p.beats(s.best) {
			s.best = p
		}
	}
	if !e.best.Equal(s.whole) {
		s.whole = e.best.Design
		try(s.whole)
	}
	if e.guide != s.guide {
		s.guide = e.guide
		try(s.onRungs(s.guide.Design))
	}
}

// splitFrom descends from a design of whole choices to one whose newly laid
// pipes may have two sizes. Each pipe keeps its action.
func (l *lane) splitFrom(start design.Design) point {
	l.shape.begin(split)
	d := &descent{Design: start.Clone(), fine: l.kickFine(), giveUp: math.Inf(1), steps: 20}
	for g, pick := range start.Picks {
		l.shape.restrict(g, func(k int) bool { return k == pick.Choice })
		if l.splittable(g, pick.Choice) {
			d.groups = append(d.groups, g)
		}
	}
	l.relax(d)
	// Short lengths are mended and left alone, and the other pipes make up for
	// them in small steps, asking for a little more margin each time.
	d.fine, d.steps, d.firstReach, d.target = l.hardFine(), 1, 0.05, 4*reserve
	var p point
	for round := 0; round < 14 && !l.stopped(); round++ {
		d.groups = slices.DeleteFunc(d.groups, func(g int) bool { return l.lengthen(&d.Picks[g], g) })
		if p = l.evaluateSplit(d.Design); p.breach == 0 {
			break
		}
		l.relax(d)
		d.target *= 2
	}
	return p.clone()
}

// evaluateSplit holds each pipe to the limits of the sizes that it has.
func (l *lane) evaluateSplit(d design.Design) point {
	for g, pick := range d.Picks {
		l.shape.restrict(g, func(k int) bool { return k == pick.Choice || pick.Share > 0 && k == pick.Other })
	}
	return l.evaluate(d, keeping)
}

// splittable reports whether a group with this choice has room for two lengths.
func (s *space) splittable(g, choice int) bool {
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

// lengthen mends a pick that has too short a length, by using more of the wider
// size, and reports whether it had to.
func (s *space) lengthen(pick *design.Pick, g int) bool {
	switch least := s.leastShare(g); {
	case pick.Share == 0:
		return false
	case pick.Share < least:
		*pick = design.Pick{Choice: pick.Choice}
	case pick.Share > 1-least:
		pick.Share = 1 - least
	default:
		return false
	}
	return true
}

// kickFine is a fine a little above what the binding limits are worth, so that
// a first step does not widen every pipe that would help at all.
func (l *lane) kickFine() float64 {
	sum := 0.0
	for _, d := range l.duals {
		sum += d.value
	}
	return min(max(tune("fine", 2)*sum, 1e-4*l.scale), l.hardFine())
}
