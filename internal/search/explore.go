package search

import (
	"math"
	"slices"

	"pipefit/internal/design"
)

// explorer is a lane with the designs that it is working from. It walks among
// guides and among whole designs, and starts either walk afresh when it has
// long gained nothing. Rounding a guide joins the two.
type explorer struct {
	*lane
	guide, elite *guide    // where the relaxed walk is, and its best
	unrounded    []*guide  // optima that might round to less than best, the cheapest first
	seen         []float64 // the values of those that were ever listed

	current, best point  // where the whole walk is, and its best
	currentDuals  []dual // of current

	// donors are the other explorer's elite and best, to borrow parts from.
	guideDonor, wholeDonor design.Design

	guideMisses, wholeMisses int
	outdated                 bool  // the guides date from before some fire was watched
	sweepDue                 int64 // the work at which a large network next descends all over
	schedule                 schedule
}

// begin rounds the first descent. The explorers differ in how.
func (e *explorer) begin(start *guide, dive bool) {
	for _, d := range start.duals {
		if d.Case != ofTallies {
			e.watch(d.Case)
		}
	}
	e.guide, e.elite = start, start
	e.round(e.guide, dive)
}

// explore takes steps until the lane's work reaches a limit.
func (e *explorer) explore(until int64) {
	for e.spent() < until && !e.stopped() {
		step, before := e.schedule.next(), e.spent()
		var gain float64
		switch step {
		case kickStep:
			gain = e.kickStep()
		case roundStep:
			e.round(e.nextToRound(), e.rng.Float64() < tune("pdive", 0.6))
		case polishStep:
			gain = e.polishStep(until)
		default:
			gain = e.shakeStep(step == deepShakeStep)
		}
		e.stat("step"+string(rune('0'+step)), 1)
		e.stat("work"+string(rune('0'+step)), int(e.spent()-before)/1000)
		e.schedule.note(step, e.spent()-before, gain, e.effortWork())
	}
}

// kickStep kicks the guide, and returns what that gained on the elite.
func (e *explorer) kickStep() (gain float64) {
	if e.outdated {
		e.guide = e.resume(e.elite, e.elite.Design, e.elite.mode, 0)
		e.elite, e.unrounded, e.outdated = e.guide, nil, false
		return 0
	}
	var next *guide
	if e.setDuals(e.guide.duals); (e.partsNeeded() > 1 || e.heavy()) && e.spent() >= e.sweepDue {
		// Kicks in windows leave the balance between windows to this.
		before := e.spent()
		next = e.resume(e.guide, e.guide.Design, e.guide.mode, fullDescent/2)
		e.guide, e.sweepDue = next, before+4*(e.spent()-before)
	} else if e.guideMisses++; e.guideMisses > int(tune("gpat", 3)*float64(10+e.loops)) {
		next, e.guideMisses = e.freshGuide(), 0
		e.stat("restarts", 1)
		e.guide = next
	} else if next = e.kickGuide(e.guide, e.someDonor(e.guideDonor, e.elite.Design), e.guide.value); next == nil {
		return 0
	} else if next.value < e.guide.value*(1-settled) {
		if next.value < e.guide.value*(1-10*settled) {
			e.guideMisses = 0
		}
		e.guide = next
	}
	e.list(next)
	if next.mode == e.elite.mode && next.value < e.elite.value*(1-settled) {
		gain, e.elite = 1-next.value/e.elite.value, next
	}
	return gain
}

func (e *explorer) someDonor(other, own design.Design) design.Design {
	if other.Picks != nil && e.rng.IntN(3) > 0 {
		return other
	}
	return own
}

// freshGuide descends from random sizes, or from the best whole design.
func (e *explorer) freshGuide() *guide {
	start, m := e.level(float64(0.6*e.rng.Float64())), e.elite.mode
	if e.limited && e.rng.IntN(4) == 0 {
		m = loose
	}
	if e.rng.IntN(4) == 0 {
		return e.resume(e.elite, e.best.Design, m, 0)
	}
	for _, g := range e.free {
		if rungs := e.ladders[g].rungs; e.rng.IntN(3) == 0 {
			start.Picks[g].Choice = rungs[e.rng.IntN(len(rungs))]
		}
	}
	return e.resume(e.elite, start, m, fullDescent)
}

// list notes a guide as worth rounding, unless one of its value has been.
func (e *explorer) list(g *guide) {
	const mostListed = 8
	if e.best.breach == 0 && g.value >= e.best.cost {
		return
	}
	at, _ := slices.BinarySearch(e.seen, g.value*(1-3*settled))
	if at < len(e.seen) && e.seen[at] <= g.value*(1+3*settled) {
		return
	}
	at = 0
	for at < len(e.unrounded) && e.unrounded[at].value < g.value {
		at++
	}
	if at < mostListed {
		e.unrounded = slices.Insert(e.unrounded, at, g)[:min(len(e.unrounded)+1, mostListed)]
		at, _ = slices.BinarySearch(e.seen, g.value)
		e.seen = slices.Insert(e.seen, at, g.value)
	}
}

func (e *explorer) nextToRound() *guide {
	if len(e.unrounded) == 0 || e.unrounded[0].value > e.elite.value && e.rng.IntN(3) == 0 {
		return e.elite
	}
	g := e.unrounded[0]
	e.unrounded = e.unrounded[1:]
	return g
}

// round turns a guide into a whole design, by a dive or all at once.
func (e *explorer) round(g *guide, dive bool) {
	e.setDuals(g.duals)
	e.shape.begin(g.mode)
	e.window = e.everywhere()
	parts := e.partsNeeded()
	var d design.Design
	if dive && parts == 1 && !e.heavy() {
		d = e.dive(g.Design)
	} else {
		d = e.onRungs(g.Design, tune("thr", usualThreshold)*(0.5+e.rng.Float64()))
	}
	before := e.spent()
	p := e.mendAll(d)
	e.trace("mended %.0f breach %.4f guide %.0f dive %v", p.cost, p.breach, g.value, dive)
	if parts == 1 {
		p = e.polish(p, 8, before+min(e.effortWork()/int64(tune("rpol", 50)), 5e8))
	}
	if e.wholeMisses > int(tune("wpat", 1)*float64(20+len(e.free))) {
		e.current, e.wholeMisses = point{}, 0
	}
	e.keep(p, "round")
}

// polishStep polishes the current design, all over or in a window.
func (e *explorer) polishStep(until int64) (gain float64) {
	e.setDuals(e.currentDuals)
	if e.window = e.everywhere(); e.partsNeeded() > 1 || e.rng.Float64() < tune("pwin", 0.5) {
		e.window = e.around(e.someNode(), 100<<e.rng.IntN(2))
	}
	return e.keep(e.polish(e.current, 10, min(until, e.spent()+e.effortWork()/100)), "polish")
}

// shakeStep kicks the current design, and mends and polishes the neighbourhood.
// A deep shake lets the neighbourhood descend and rounds it anew.
func (e *explorer) shakeStep(deep bool) (gain float64) {
	e.setDuals(e.currentDuals)
	d := e.current.Clone()
	held, centre := e.kick(d, e.someDonor(e.wholeDonor, e.best.Design))
	e.window = e.around(centre, int(tune("swin", 20))<<e.rng.IntN(3))
	if deep {
		e.shape.begin(strict)
		down := &descent{Design: d, held: held, fine: e.kickFine(), steps: int(tune("dsteps", 8)), smoothSteps: 5 * e.rng.IntN(2)}
		for _, g := range e.window.groups {
			d.Picks[g] = e.ladders[g].blend(e.ladders[g].hull, e.ladders[g].resistanceOf(d.Picks[g]))
		}
		if value := e.relax(down); e.current.breach == 0 && value > e.current.cost {
			return e.keep(e.current, "")
		}
		d = e.dive(d)
	}
	p := e.mend(d, 8)
	if p.breach > 0 && e.current.breach == 0 {
		return e.keep(e.current, "")
	}
	return e.keep(e.polish(p, int(tune("spat", 2)), math.MaxInt64), "shake")
}

// keep moves the whole walk to a design if it is better and stands every fire.
// It returns the gain on the current design.
func (e *explorer) keep(p point, how string) (gain float64) {
	e.wholeMisses++
	if !p.beats(e.current) {
		return 0
	}
	scenes, cold := len(e.scenes), e.cold
	p = e.withstandFires(e.confirm(p))
	if len(e.scenes) > scenes || e.cold != cold {
		defer e.reassess()
	}
	if !p.beats(e.current) {
		return 0
	}
	if e.current.Picks != nil {
		gain = 1 - p.merit(e.hardFine())/e.current.merit(e.hardFine())
	}
	e.current, e.currentDuals, e.wholeMisses = p, slices.Clone(e.duals), 0
	if !p.beats(e.best) {
		return 0
	}
	e.best = p
	e.trace("best %.0f breach %.4f by %s; guide %.0f", p.cost, p.breach, how, e.elite.value)
	return gain
}

// reassess allows for the fires that the lane has begun to watch.
func (e *explorer) reassess() {
	e.outdated = true
	e.shape.begin(whole)
	for _, p := range []*point{&e.current, &e.best} {
		if p.breach > 0 {
			*p = e.evaluate(p.Design, keeping)
		}
	}
}
