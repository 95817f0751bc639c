package search

import "pipefit/internal/design"

// wayRound returns the pipes of a short way between a pipe's ends without it,
// or nil. Wide pipes count as shorter, chance blurs the lengths, and all
// sources are as one node.
func (l *lane) wayRound(d design.Design, pipe int) []int {
	merge := func(node int32) int32 { return min(node, int32(l.junctions)) }
	start, goal := merge(l.ends[pipe].from), merge(l.ends[pipe].to)
	type arrival struct{ pipe, from int32 }
	reached := make(map[int32]arrival)
	frontier := routes{{node: start, pipe: -1}}
	for len(frontier) > 0 && len(reached) < 2000 {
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
					frontier.push(route{at.length + l.detour(d, int(next)), merge(l.across(next, node)), at.node, next})
				}
			}
		}
	}
	return nil
}

func (l *lane) detour(d design.Design, pipe int) float64 {
	g := l.Pipes[pipe].Group
	above := len(l.ladders[g].rungs) - 1 - l.rungIn(d, g)
	return l.Network.Links[l.Pipes[pipe].Link].Length * (0.2 + l.draw()) / float64(1+2*above)
}

type route struct {
	length           float64
	node, from, pipe int32
}

// routes is a binary heap, shortest first.
type routes []route

func (r *routes) push(next route) {
	h := append(*r, next)
	for i := len(h) - 1; i > 0 && h[i].length < h[(i-1)/2].length; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*r = h
}

func (r *routes) pop() route {
	h := *r
	first, n := h[0], len(h)-1
	h[0] = h[n]
	for i, child := 0, 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h[child+1].length < h[child].length {
			child++
		}
		if h[i].length <= h[child].length {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*r = h[:n]
	return first
}
