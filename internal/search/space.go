package search

import (
	"cmp"
	"slices"

	"pipefit/internal/design"
	"pipefit/internal/network"
	"pipefit/internal/sparse"
)

// space is a model laid out for searching. Nothing changes it once it is
// built, so the lanes share one.
type space struct {
	*design.Model

	ladders []ladder  // by group
	free    []int     // the groups with more than one rung
	ends    []ends    // by pipe
	pipesAt [][]int32 // by node

	sourceLinks [][]int32 // by source: the working links that meet it

	junctions int
	pattern   *sparse.Pattern
	edgeOf    []int32 // by working link: its edge in pattern, or -1
	edges     int

	rules   map[int]*rules // by loading; -1 is at rest
	tallies tallies
	classed bool // some group's choices differ in class

	// scale is a usual cost of the work, for setting fines where there is no
	// design yet to take it from.
	scale float64
}

type ends struct{ from, to int32 }

// ladder orders a group's choices by their resistance.
type ladder struct {
	resistance, cost []float64 // by choice, summed over the group's pipes
	rungs            []int     // the choices within their break caps, widest first
	rungOf           []int     // by choice; the nearest rung for one that is not on the ladder
	stride           int       // how many rungs a move may span
	hull             []int     // the rungs on the lower convex hull of cost against resistance
}

func newSpace(m *design.Model) *space {
	s := &space{Model: m, ladders: make([]ladder, len(m.Groups)), pipesAt: make([][]int32, len(m.Network.Nodes))}
	for g := range m.Groups {
		l := newLadder(m, g)
		if s.ladders[g] = l; len(l.rungs) > 1 {
			s.free = append(s.free, g)
			s.scale += l.cost[l.rungs[(2*len(l.rungs)-1)/3]] + l.cost[l.rungs[0]]/100
		}
	}
	for _, source := range m.Sources {
		s.scale += float64(source.Cost * source.MaxRaise)
		var links []int32
		for k := range m.Working.Links {
			if link := &m.Working.Links[k]; link.From == source.Node || link.To == source.Node {
				links = append(links, int32(k))
			}
		}
		s.sourceLinks = append(s.sourceLinks, links)
	}
	s.scale = max(s.scale, 1e-9)
	for i := range m.Pipes {
		choices := m.Pipes[i].Choices
		s.classed = s.classed || slices.ContainsFunc(choices, func(c design.Choice) bool { return c.Class != choices[0].Class })
		link := &m.Network.Links[m.Pipes[i].Link]
		s.ends = append(s.ends, ends{int32(link.From), int32(link.To)})
		s.pipesAt[link.From] = append(s.pipesAt[link.From], int32(i))
		s.pipesAt[link.To] = append(s.pipesAt[link.To], int32(i))
	}
	s.analyse()
	s.rules = map[int]*rules{design.AtRest.Loading: newRules(s, nil)}
	for l := range m.Loadings {
		s.rules[l] = newRules(s, &m.Loadings[l])
	}
	s.tallies = newTallies(m.Problem)
	return s
}

// analyse orders the matrix that links the junctions' heads.
func (s *space) analyse() {
	for s.junctions < len(s.Working.Nodes) && s.Working.Nodes[s.junctions].Kind == network.Junction {
		s.junctions++
	}
	var edges [][2]int32
	for k := range s.Working.Links {
		link, edge := &s.Working.Links[k], int32(-1)
		if link.From < s.junctions && link.To < s.junctions {
			edge, edges = int32(len(edges)), append(edges, [2]int32{int32(link.From), int32(link.To)})
		}
		s.edgeOf = append(s.edgeOf, edge)
	}
	s.pattern, s.edges = sparse.Analyse(s.junctions, edges), len(edges)
}

func newLadder(m *design.Model, g int) ladder {
	pipes := m.Groups[g].Pipes
	n := len(m.Pipes[pipes[0]].Choices)
	l := ladder{resistance: make([]float64, n), cost: make([]float64, n), rungOf: make([]int, n)}
	excess := make([]float64, n)
	for _, i := range pipes {
		pipe := &m.Pipes[i]
		for k := range n {
			l.resistance[k] += m.Laws(i)[k].Resistance
			l.cost[k] += pipe.Choices[k].Cost
			if breaks := pipe.Choices[k].Breaks; design.OverCap(breaks, pipe.MaxBreaks) {
				excess[k] += breaks - pipe.MaxBreaks
			}
		}
	}
	// Where no choice meets the caps, those that come nearest are left.
	least := slices.Min(excess)
	for k := range n {
		if excess[k] == least {
			l.rungs = append(l.rungs, k)
		}
	}
	slices.SortStableFunc(l.rungs, func(a, b int) int {
		return cmp.Or(cmp.Compare(l.resistance[a], l.resistance[b]), cmp.Compare(l.cost[a], l.cost[b]))
	})
	for k := range n {
		if l.rungOf[k] = slices.Index(l.rungs, k); l.rungOf[k] < 0 {
			l.rungOf[k] = l.nearest(l.resistance[k])
		}
	}
	l.hull = l.hullOf(nil, l.rungs)
	// Sizes of one range go by small steps. Among other work, or several
	// materials, the next useful choice may be anywhere on the ladder.
	choices := m.Pipes[pipes[0]].Choices
	l.stride = 2
	if slices.ContainsFunc(choices, func(c design.Choice) bool { return !sameRange(&c, &choices[0]) }) {
		l.stride = n
	}
	return l
}

func sameRange(a, b *design.Choice) bool {
	return a.Action == b.Action && a.Class == b.Class && (a.Size == nil || a.Size.Material == b.Size.Material)
}

// nearest returns the rung whose resistance is nearest by ratio.
func (l *ladder) nearest(resistance float64) int {
	r := 0
	for r+1 < len(l.rungs) && l.resistance[l.rungs[r]]*l.resistance[l.rungs[r+1]] < resistance*resistance {
		r++
	}
	return r
}

// hullOf returns, in dst's storage, those of the rungs that no blend of two
// others beats on cost at the same resistance. dst may be rungs itself.
func (l *ladder) hullOf(dst, rungs []int) []int {
	dst = dst[:0]
	slope := func(a, b int) float64 { return (l.cost[b] - l.cost[a]) / (l.resistance[b] - l.resistance[a]) }
	for _, k := range rungs {
		if n := len(dst); n > 0 && l.resistance[k] <= l.resistance[dst[n-1]]*(1+1e-9) {
			continue
		}
		for n := len(dst); n > 1 && slope(dst[n-2], dst[n-1]) >= slope(dst[n-1], k); n-- {
			dst = dst[:n-1]
		}
		dst = append(dst, k)
	}
	return dst
}

// resistanceOf returns the resistance of a pick.
func (l *ladder) resistanceOf(pick design.Pick) float64 {
	return pick.Mix(l.resistance[pick.Choice], l.resistance[pick.Other])
}

// segment returns the place in hull of the last rung at or under a resistance,
// short of the hull's last.
func (l *ladder) segment(hull []int, resistance float64) int {
	t := len(hull) - 2
	for t > 0 && l.resistance[hull[t]] >= resistance {
		t--
	}
	return t
}

// blend returns the pick on the hull that is nearest a resistance.
func (l *ladder) blend(hull []int, resistance float64) design.Pick {
	if len(hull) == 1 {
		return design.Pick{Choice: hull[0]}
	}
	t := l.segment(hull, resistance)
	wide, narrow := hull[t], hull[t+1]
	const snap = 1e-9
	switch share := (resistance - l.resistance[wide]) / (l.resistance[narrow] - l.resistance[wide]); {
	case share < snap:
		return design.Pick{Choice: wide}
	case share > 1-snap:
		return design.Pick{Choice: narrow}
	default:
		return design.Pick{Choice: wide, Other: narrow, Share: share}
	}
}

// costOf is design.Problem.Cost from the ladders' sums.
func (s *space) costOf(d design.Design) float64 {
	sum := 0.0
	for g, pick := range d.Picks {
		cost := s.ladders[g].cost
		sum += pick.Mix(cost[pick.Choice], cost[pick.Other])
	}
	for k, source := range s.Sources {
		sum += float64(source.Cost * d.Raise[k])
	}
	return sum
}
