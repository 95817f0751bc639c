package diagnose

import (
	"cmp"
	"math"
	"slices"

	"pipefit/internal/design"
	"pipefit/internal/network"
)

// attempt is a design, with all that it breaks.
type attempt struct {
	design    design.Design
	solved    bool // every case has a solution that supplies every demand
	unsolved  design.Case
	conflicts []conflict // the deepest first
}

func (a *attempt) complies() bool { return a.solved && len(a.conflicts) == 0 }

// depth is that of the deepest breach.
func (a *attempt) depth() float64 {
	if len(a.conflicts) == 0 {
		return 0
	}
	return depth(a.conflicts[0].worst)
}

// depth is how far a reading is outside its limit, on one scale for all kinds.
func depth(r design.Reading) float64 { return -r.Margin() * r.Weight() }

// conflict is the breaches of one limit, at one value, in one loading. Moving
// that limit to the worst of them, at their elements, mends them all.
type conflict struct {
	worst    design.Reading
	in       design.Case // of the worst; meaningless for reliability
	elements []int       // pipes where worst has one, else nodes; the worst first
}

// ledger gathers breaches into conflicts.
type ledger struct {
	breaches []breach
	index    map[breachKey]int
}

type breach struct {
	design.Reading
	in design.Case
}

type conflictKey struct {
	limit   design.Limit
	loading int
	bound   float64
}

type breachKey struct {
	conflictKey
	element int
}

func (b *breach) key() breachKey {
	key := breachKey{conflictKey{b.Limit, b.in.Loading, b.Bound}, b.Pipe}
	if b.Pipe == network.None {
		key.element = b.Node
	}
	if b.Limit == design.PressureClass {
		key.loading = 0 // a pipe has one class for all loadings
	}
	return key
}

// add keeps a reading if it is the worst breach so far at its element.
func (l *ledger) add(r design.Reading, in design.Case) {
	if r.Advisory || !r.Breached() {
		return
	}
	if l.index == nil {
		l.index = make(map[breachKey]int)
	}
	b := breach{r, in}
	if k, ok := l.index[b.key()]; !ok {
		l.index[b.key()], l.breaches = len(l.breaches), append(l.breaches, b)
	} else if depth(r) > depth(l.breaches[k].Reading) {
		l.breaches[k] = b
	}
}

// conflicts lists them deepest first.
func (l *ledger) conflicts() []conflict {
	var list []conflict
	place := make(map[conflictKey]int)
	deeper := func(a, b breach) int { return cmp.Compare(depth(b.Reading), depth(a.Reading)) }
	for _, b := range slices.SortedStableFunc(slices.Values(l.breaches), deeper) {
		key := b.key()
		k, ok := place[key.conflictKey]
		if !ok {
			k, list = len(list), append(list, conflict{worst: b.Reading, in: b.in})
			place[key.conflictKey] = k
		}
		list[k].elements = append(list[k].elements, key.element)
	}
	return list
}

// examine solves a design in every case, and holds it to every limit.
func examine(m *design.Model, d design.Design) attempt {
	var l ledger
	m.ReadReliability(m.Breaks(d), func(r design.Reading) { l.add(r, design.Case{}) })
	layouts := m.Layouts(d)
	var trial *design.Trial
	for _, c := range m.Cases() {
		if trial != nil && trial.Case.Loading == c.Loading {
			trial.MoveFire(c.FireNode)
		} else {
			trial = m.NewTrial(c)
			trial.Apply(d)
		}
		if trial.Solve() != nil || len(trial.State.CutOff()) > 0 || slices.ContainsFunc(trial.State.Head, math.IsNaN) {
			return attempt{design: d, unsolved: c}
		}
		m.Read(layouts, c, trial.Observe(), func(r design.Reading) { l.add(r, c) })
	}
	return attempt{design: d, solved: true, conflicts: l.conflicts()}
}

// limitsOf lists the kinds of limit in some conflicts, each once.
func limitsOf(conflicts []conflict) []design.Limit {
	var limits []design.Limit
	for _, c := range conflicts {
		if !slices.Contains(limits, c.worst.Limit) {
			limits = append(limits, c.worst.Limit)
		}
	}
	return limits
}
