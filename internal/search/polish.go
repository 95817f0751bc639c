package search

import (
	"math"

	"pipefit/internal/design"
)

// mend takes a design of whole choices to one that complies, if it can, by
// sets of moves. Each set is chosen on a linear model, so it leaves a smaller
// breach for the next; a toll on every move keeps the later sets small.
func (l *lane) mend(d design.Design, groups []int, steps int) point {
	l.shape.begin(whole)
	p := l.evaluate(d, keeping)
	best := p
	for step := 0; step < steps && p.breach < unsolved && !l.stopped(); step++ {
		if step > 0 && best.breach == 0 {
			break
		}
		l.survey(groups)
		if len(l.moves)+len(l.Sources) == 0 {
			break
		}
		rounds := float64(step)
		l.chooseMoves(int(tune("mendcols", 30))+3*len(l.duals), false, 2*reserve+float64(0.002*rounds*rounds), float64(tune("toll", 0.05)*rounds))
		l.addKeptRows()
		next, ok := l.combine(math.Inf(1), int(tune("mendnodes", 50)))
		if !ok {
			break
		}
		l.stat("mend", 1)
		if p = l.evaluate(next, keeping); p.beats(best) {
			best = p
		}
	}
	return best
}

// polish looks for sets of moves that make a complying design cheaper, until
// so many tries in a row have failed.
func (l *lane) polish(best point, groups []int, patience int, until int64) point {
	l.shape.begin(whole)
	l.evaluate(best.Design, keeping)
	l.survey(groups)
	for failures := 0; failures < patience && len(l.moves) > 0 && l.spent() < until && !l.stopped(); failures++ {
		p, moved := l.tryMoves(best, groups)
		if p.beats(best) {
			best, failures = p, -1
			l.stat("improved", 1)
			l.survey(groups)
		} else if moved {
			l.evaluate(best.Design, keeping)
			l.listMoves(groups)
		}
	}
	return best
}

// tryMoves makes one set of moves that the model says will save, and then up to
// two more if the model was wrong. It reports whether it laid another design.
func (l *lane) tryMoves(best point, groups []int) (p point, moved bool) {
	p = best
	count := int(tune("cols", 20)) << l.rng.IntN(2)
	local := len(l.free) > 2*count && l.rng.Float64() < tune("local", 0.7)
	for step := range int(tune("retries", 3)) {
		if step > 0 {
			l.listMoves(groups)
		}
		l.chooseMoves(count, local && step == 0, 2*reserve, 0)
		l.stat("mip", 1)
		next, ok := l.combine(best.merit(l.hardFine())-p.cost-float64(1e-8*l.scale), int(tune("nodes", 200)))
		if !ok {
			break
		}
		l.stat("found", 1)
		p, moved = l.evaluate(next, keeping), true
		if p.beats(best) || p.breach >= unsolved {
			break
		}
	}
	return p, moved
}
