package search

import (
	"container/heap"
	"math"

	"pipefit/internal/design"
)

// Prices are concave in a pipe's capacity, so a cheap design carries its water
// in a tree of mains, and one pipe of each loop carries almost nothing. Local
// optima differ in that tree, and kicks change it.
type kickKind int

const (
	reroute  kickKind = iota // narrow a main, and widen another way round
	bridge                   // widen a loop through a narrow pipe, and narrow it somewhere else
	scramble                 // give a neighbourhood random sizes
	level                    // give a neighbourhood one size, and let the flows choose
	kickKinds
)

// kick changes a design in place. It returns the groups to hold while the rest
// adapt, and a node at the centre of the change.
func (l *lane) kick(d design.Design, kind kickKind) (held []int, centre int32) {
	if kind == reroute || kind == bridge {
		for range 20 {
			g := l.free[l.rng.IntN(len(l.free))]
			ladder := &l.ladders[g]
			if l.rungIn(d, g) == len(ladder.rungs)-1 && kind == reroute {
				continue
			}
			pipes := l.Groups[g].Pipes
			pipe := pipes[l.rng.IntN(len(pipes))]
			if path := l.wayRound(d, pipe); len(path) > 0 {
				return l.turnLoop(d, append(path, pipe), kind), l.ends[pipe].from
			}
		}
	}
	centre = l.ends[l.Groups[l.free[l.rng.IntN(len(l.free))]].Pipes[0]].from
	nodes := l.walk(centre, 2+l.rng.IntN(3<<l.rng.IntN(4)))
	widest := math.MaxInt
	for _, node := range nodes {
		for _, pipe := range l.pipesAt[node] {
			widest = min(widest, l.rungIn(d, l.Pipes[pipe].Group)-len(l.ladders[l.Pipes[pipe].Group].rungs))
		}
	}
	steps := -widest + l.rng.IntN(2) // how many rungs up from the narrowest to draw from
	for _, node := range nodes {
		for _, pipe := range l.pipesAt[node] {
			g, up := l.Pipes[pipe].Group, steps-1
			if kind != level {
				up = l.rng.IntN(steps + 1)
			}
			rungs := l.ladders[g].rungs
			d.Picks[g] = design.Pick{Choice: rungs[max(len(rungs)-1-up, 0)]}
		}
	}
	return nil, centre
}

func (s *space) rungIn(d design.Design, g int) int {
	ladder := &s.ladders[g]
	return ladder.nearest(ladder.resistanceOf(d.Picks[g]))
}

// turnLoop narrows one pipe of a loop, and widens the rest to take its flow.
func (l *lane) turnLoop(d design.Design, loop []int, kind kickKind) []int {
	cut := loop[len(loop)-1]
	if kind == bridge {
		cut = loop[l.rng.IntN(len(loop)-1)]
	}
	perFoot := func(pipe, choice int) float64 {
		return l.Laws(pipe)[choice].Resistance / l.Network.Links[l.Pipes[pipe].Link].Length
	}
	choiceOf := func(pipe int) int {
		g := l.Pipes[pipe].Group
		return l.ladders[g].rungs[l.rungIn(d, g)]
	}
	wanted := perFoot(cut, choiceOf(cut)) * 1.01
	for _, pipe := range loop {
		g := l.Pipes[pipe].Group
		if rungs, r := l.ladders[g].rungs, l.rungIn(d, g); perFoot(pipe, rungs[r]) > wanted {
			for r > 0 && perFoot(pipe, rungs[r]) > wanted {
				r--
			}
			d.Picks[g] = design.Pick{Choice: rungs[r]}
		}
	}
	g := l.Pipes[cut].Group
	d.Picks[g] = design.Pick{Choice: l.ladders[g].rungs[len(l.ladders[g].rungs)-1]}
	return []int{g}
}

// wayRound returns the pipes of a short way between a pipe's ends without it,
// or nil. Wide pipes count as shorter, chance blurs the lengths, and all
// sources are as one node.
func (l *lane) wayRound(d design.Design, pipe int) []int {
	merge := func(node int32) int32 { return min(node, int32(l.junctions)) }
	start, goal := merge(l.ends[pipe].from), merge(l.ends[pipe].to)
	type arrival struct{ pipe, from int32 }
	reached := make(map[int32]arrival)
	frontier := &routes{{node: start, pipe: -1}}
	for frontier.Len() > 0 && len(reached) < 2000 {
		at := frontier.pop()
		if _, done := reached[at.node]; done {
			continue
		}
		if reached[at.node] = (arrival{at.pipe, at.from}); at.node == goal {
			var path []int
			for node := goal; node != start; node = reached[node].from {
				path = append(path, int(reached[node].pipe))
			}
			return path
		}
		last := at.node
		if at.node == int32(l.junctions) {
			last = int32(len(l.pipesAt) - 1)
		}
		for node := at.node; node <= last; node++ {
			for _, next := range l.pipesAt[node] {
				if int(next) != pipe {
					l.work += 400
					heap.Push(frontier, route{at.length + l.detour(d, int(next)), merge(l.across(next, node)), at.node, next})
				}
			}
		}
	}
	return nil
}

func (l *lane) detour(d design.Design, pipe int) float64 {
	g := l.Pipes[pipe].Group
	above := len(l.ladders[g].rungs) - 1 - l.rungIn(d, g)
	return l.Network.Links[l.Pipes[pipe].Link].Length * (0.2 + l.rng.Float64()) / float64(1+2*above)
}

type route struct {
	length           float64
	node, from, pipe int32
}

// routes is a heap, shortest first.
type routes []route

func (r routes) Len() int           { return len(r) }
func (r routes) Less(i, j int) bool { return r[i].length < r[j].length }
func (r routes) Swap(i, j int)      { r[i], r[j] = r[j], r[i] }
func (r *routes) Push(x any)        { *r = append(*r, x.(route)) }
func (r *routes) Pop() any          { n := len(*r) - 1; x := (*r)[n]; *r = (*r)[:n]; return x }
func (r *routes) pop() route        { return heap.Pop(r).(route) }
