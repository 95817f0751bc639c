package search

import (
	"cmp"
	"math"
	"slices"

	"pipefit/internal/vec"
)

// move gives one group another whole choice.
type move struct {
	group, to int
	cost      float64 // added
	// loss is the cost less the worth of what the move does to the margins, at
	// the kept duals. Moves with little loss are those that good designs mix.
	loss  float64
	score float64 // for choosing among moves; low is good
}

// listMoves lists and prices the moves of some groups from the design as laid.
func (l *lane) listMoves(groups []int) {
	l.moves = l.moves[:0]
	for _, g := range groups {
		ladder, now := &l.ladders[g], l.laid.Picks[g].Choice
		rung := ladder.rungOf[now]
		for _, k := range ladder.rungs[max(rung-ladder.stride, 0):min(rung+ladder.stride+1, len(ladder.rungs))] {
			if cost := ladder.cost[k] - ladder.cost[now]; k != now {
				l.moves = append(l.moves, move{group: g, to: k, cost: cost, loss: cost})
			}
		}
	}
	for s, sc := range l.scenes {
		sc.linearise(&l.work)
		if l.weigh(int32(s)) || s == 0 {
			l.priceMoves(sc)
		}
	}
	if l.weigh(-1) {
		l.priceTallies()
	}
}

// weigh fills l.worth, for one scene's rules or for the tallies, from the kept
// duals. A limit that is broken is worth something even with no dual.
func (l *lane) weigh(scene int32) (weighty bool) {
	margins := l.tallyNow
	if scene >= 0 {
		margins = l.scenes[scene].margin
	}
	l.worth = vec.Zeros(l.worth, len(margins))
	for _, d := range l.duals {
		if d.scene == scene {
			l.worth[d.index], weighty = d.value, true
		}
	}
	short := 0.0
	for _, margin := range margins {
		short += max(reserve-margin, 0)
	}
	if short == 0 {
		return weighty
	}
	for k, margin := range margins {
		l.worth[k] += float64(tune("broken", 0.001) * l.scale * max(reserve-margin, 0) / short)
	}
	return true
}

// priceMoves takes the worth of each move in one scene from its loss. One
// solve gives the worth of a flow pushed into each node.
func (l *lane) priceMoves(sc *scene) {
	l.shifts = vec.Zeros(l.shifts, len(sc.ground))
	for k, worth := range l.worth {
		if worth > 0 {
			a, b, wa, wb := sc.weights(&sc.rules.list[k])
			l.shifts[a] += float64(worth * wa)
			l.shifts[b] += float64(worth * wb)
		}
	}
	sc.respond(l.shifts, &l.work)
	for k := range l.moves {
		m := &l.moves[k]
		c := column{group: m.group, from: l.laid.Picks[m.group].Choice, to: m.to, scale: 1, whole: true}
		for _, pipe := range l.Groups[m.group].Pipes {
			push := sc.push(pipe, m.to, &l.work)
			m.loss -= float64(push * (l.shifts[l.ends[pipe].to] - l.shifts[l.ends[pipe].from]))
			for _, index := range sc.rules.ofPipe[pipe] {
				r := &sc.rules.list[index]
				own := l.ownEffect(sc, r, &c)
				m.loss -= float64(l.worth[index] * own)
				// A move that breaks its own pipe's limit seldom gets enough help from others.
				after := sc.margin[index] + own
				if r.kind == lossRule {
					_, _, _, w := sc.weights(r)
					after += float64(w * push * sc.impedance(pipe, &l.work))
				}
				if after < 0 && after < sc.margin[index] {
					m.loss -= float64(math.Abs(m.cost) * after * tune("own", 0.05))
				}
			}
		}
	}
}

func (l *lane) priceTallies() {
	for k := range l.moves {
		m := &l.moves[k]
		c := column{from: l.laid.Picks[m.group].Choice, to: m.to, scale: 1}
		for _, pipe := range l.Groups[m.group].Pipes {
			for _, t := range l.tallies.ofPipe[pipe] {
				m.loss -= float64(l.worth[t] * l.tallies.list[t].effect(pipe, &c))
			}
		}
	}
}

// offerMoves starts a programme with the best-scoring of the given moves.
func (l *lane) offerMoves(moves []move, count int, target, toll float64) {
	if len(moves) > count {
		slices.SortFunc(moves, func(a, b move) int {
			return cmp.Or(cmp.Compare(a.score, b.score), cmp.Compare(a.group, b.group), cmp.Compare(a.to, b.to))
		})
		l.work += int64(300 * len(moves))
		moves = moves[:count]
	}
	l.beginProgramme(l.hardFine(), target)
	for _, m := range moves {
		c := column{group: m.group, from: l.laid.Picks[m.group].Choice, to: m.to, scale: 1, whole: true}
		l.addColumn(c, []float64{0, 1}, []float64{0, m.cost + float64(toll*math.Abs(m.cost))})
	}
	l.addRaises()
}

// survey renews the duals and the moves' losses, from the programme in which
// the most promising moves may be made in part.
func (l *lane) survey(groups []int) {
	l.listMoves(groups)
	for k := range l.moves {
		m := &l.moves[k]
		m.score = m.loss / (math.Abs(m.cost) + 1e-12*l.scale)
	}
	l.offerMoves(l.moves, int(tune("survey", 400)), 2*reserve, 0)
	l.addKeptRows()
	l.solveProgramme()
	l.keepDuals()
	l.listMoves(groups)
}

// chooseMoves offers some of the listed moves: those with the least loss, as
// blurred by chance, and more often near a random place if local is set.
func (l *lane) chooseMoves(count int, local bool, target, toll float64) {
	l.chosen = l.chosen[:0]
	if local {
		centre := l.moves[l.rng.IntN(len(l.moves))]
		for range 3 {
			if other := l.moves[l.rng.IntN(len(l.moves))]; other.loss < centre.loss {
				centre = other
			}
		}
		l.walk(l.ends[l.Groups[centre.group].Pipes[0]].from, count<<l.rng.IntN(int(tune("spread", 4))))
	}
	power := l.rng.IntN(3)
	for _, m := range l.moves {
		if local && l.visited[l.ends[l.Groups[m.group].Pipes[0]].from] != l.walks {
			continue
		}
		size := math.Abs(m.cost) + 1e-12*l.scale
		m.score = max(m.loss, 0) + float64(tune("floor", 0.03)*size)
		switch power {
		case 1:
			m.score /= math.Sqrt(size)
		case 2:
			m.score /= size
		}
		m.score *= tune("noise", 0.3) + l.rng.Float64()
		l.chosen = append(l.chosen, m)
	}
	l.work += int64(20 * len(l.moves))
	l.offerMoves(l.chosen, count, target, toll)
}
