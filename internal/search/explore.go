package search

import (
	"fmt"
	"math"
	"slices"

	"pipefit/internal/design"
)

const mendSteps = 30

// guide is a relaxed design at a local optimum.
type guide struct {
	design.Design
	value float64
	duals []dual
}

// explorer is a lane with the designs that it is working from.
type explorer struct {
	*lane
	guide   *guide
	rounded *guide // the guide that was last rounded
	current point
	currentDuals []dual
	best    point
	used    [steps]int64
}

const (
	stepKick = iota
	stepRound
	stepPolish
	stepShake
	steps
)

func newExplorer(l *lane) *explorer { return &explorer{lane: l} }

func (l *lane) trace(format string, args ...any) {
	if tune("trace", 0) > 0 {
		fmt.Printf("%8.2f ", float64(l.spent())/1e9)
		fmt.Printf(format+"\n", args...)
	}
}

// effortWork is each explorer's work at an effort of 1.
func (l *lane) effortWork() int64 {
	return max(int64(tune("least", 2.5e9)), int64(tune("solves", 20000))*l.solveWork(3))
}

// firstDescent starts from pipes on the wide side.
func (l *lane) firstDescent() *guide {
	d := design.Design{Picks: make([]design.Pick, len(l.Groups)), Raise: make([]float64, len(l.Sources))}
	for g := range d.Picks {
		rungs := l.ladders[g].rungs
		d.Picks[g].Choice = rungs[len(rungs)/3]
	}
	return l.descendFrom(d)
}

func (l *lane) descendFrom(start design.Design) *guide {
	l.shape.begin(relaxed)
	d := &descent{Design: l.onHulls(start), groups: l.free, fine: 0.01 * l.scale, giveUp: math.Inf(1), steps: 40}
	value := l.relax(d)
	for !l.stopped() && l.evaluate(d.Design, steering).breach < unsolved && l.watchFires(0.3) {
		value = l.relax(d)
	}
	l.trace("descent %.0f steps %d rows %d duals %d scenes %d", value, l.stats["steps"], len(l.rows), len(l.duals), len(l.scenes))
	return &guide{d.Design, value, slices.Clone(l.duals)}
}

// withstandFires mends a design for the fires that the lane has not been watching.
func (l *lane) withstandFires(p point) point {
	for len(l.roamers) > 0 && p.breach < unsolved && !l.stopped() {
		l.shape.begin(whole)
		l.evaluate(p.Design, keeping)
		if !l.watchFires(p.breach) {
			break
		}
		p = l.mend(p.Design, l.free, mendSteps)
	}
	return p
}

func (e *explorer) begin(start design.Design) {
	e.guide = e.descendFrom(start)
	e.roundGuide()
}

func (e *explorer) keep(p point, how string) {
	if !p.beats(e.current) {
		return
	}
	scenes := len(e.scenes)
	p = e.withstandFires(p)
	if len(e.scenes) > scenes {
		e.guide = e.descendFrom(e.guide.Design)
	}
	if p.beats(e.current) {
		e.current, e.currentDuals = p, slices.Clone(e.duals)
	}
	if p.beats(e.best) {
		e.best = p
		e.trace("best %.0f breach %.4f by %s; guide %.0f", p.cost, p.breach, how, e.guide.value)
	}
}

func (e *explorer) roundGuide() {
	e.rounded, e.duals = e.guide, append(e.duals[:0], e.guide.duals...)
	p := e.mend(e.onRungs(e.guide.Design), e.free, mendSteps)
	e.trace("mended %.0f breach %.4f guide %.0f", p.cost, p.breach, e.guide.value)
	e.keep(e.polish(p, e.free, 8, e.spent()+e.effortWork()/40), "round")
}

func (e *explorer) explore(until int64) {
	shares := [steps]float64{tune("skick", 4), tune("sround", 1.5), tune("spolish", 2), tune("sshake", 2.5)}
	for e.spent() < until && !e.stopped() {
		next := 0
		for step := range shares {
			if float64(e.used[step])*shares[next] < float64(e.used[next])*shares[step] {
				next = step
			}
		}
		before := e.spent()
		switch next {
		case stepKick:
			e.kickGuide()
		case stepRound:
			e.roundGuide()
		case stepPolish:
			e.duals = append(e.duals[:0], e.currentDuals...)
			e.keep(e.polish(e.current, e.free, 10, until), "polish")
		case stepShake:
			e.shake()
		}
		e.stat(fmt.Sprint("step", next), 1)
		e.used[next] += e.spent() - before
	}
}

func (e *explorer) kickGuide() {
	e.shape.begin(relaxed)
	e.duals = append(e.duals[:0], e.guide.duals...)
	d := &descent{Design: e.guide.Clone(), groups: e.free, heldSteps: 1, fine: e.kickFine(), giveUp: e.guide.value, steps: 25}
	d.held, _ = e.kick(d.Design, kickKind(e.rng.IntN(int(kickKinds))))
	d.Design = e.onHulls(d.Design)
	if value := e.relax(d); value < e.guide.value*(1-settled) {
		e.guide = &guide{d.Design, value, slices.Clone(e.duals)}
	}
}

func (e *explorer) shake() {
	e.duals = append(e.duals[:0], e.currentDuals...)
	d := e.current.Clone()
	e.kick(d, kickKind(e.rng.IntN(int(kickKinds))))
	e.keep(e.polish(e.mend(d, e.free, 10), e.free, 3, math.MaxInt64), "shake")
}
