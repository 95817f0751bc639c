package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"pipefit/internal/design"
)

// Pool holds the distinct designs of the variants that may take each other's.
// Its designs share their lists of pipes and works, so each costs four bytes a
// pipe. Once filled it may be read by any number of goroutines.
type Pool struct {
	pipeLists [][]string
	works     []Work
	designs   []pooled
	seen      map[[sha256.Size]byte]bool
}

// pooled is a Design whose Picks and Splits point into the pool's works.
type pooled struct {
	variant  int // the first whose search found it
	pipeList int
	picks    []int32
	splits   map[int]Split
	raises   map[string]float64
}

// Add adds the design that a variant's search found, unless the pool has it.
func (p *Pool) Add(variant int, d *Design) {
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v", *d))
	if p.seen[sum] {
		return
	}
	if p.seen == nil {
		p.seen = make(map[[sha256.Size]byte]bool)
	}
	p.seen[sum] = true

	e := pooled{variant: variant, raises: d.Raises, picks: make([]int32, len(d.Picks)), splits: make(map[int]Split)}
	e.pipeList = slices.IndexFunc(p.pipeLists, func(ids []string) bool { return slices.Equal(ids, d.Pipes) })
	if e.pipeList < 0 {
		e.pipeList, p.pipeLists = len(p.pipeLists), append(p.pipeLists, d.Pipes)
	}
	shared := make([]int32, len(d.Works))
	for k, work := range d.Works {
		shared[k] = place(&p.works, work)
	}
	for i, work := range d.Picks {
		e.picks[i] = shared[work]
	}
	for i, split := range d.Splits {
		e.splits[i] = Split{shared[split.Other], split.Share}
	}
	p.designs = append(p.designs, e)
}

// Restore returns a design in the terms of the problem that it was exported from.
func Restore(p *design.Problem, d *Design) (design.Design, bool) {
	var pool Pool
	pool.Add(0, d)
	return newCarrier(&pool, p).carry(&pool.designs[0])
}

// Offer is another variant's design, in the terms of the variant that it is offered to.
type Offer struct {
	From   int // the variant whose search found it
	Design design.Design
	Cost   float64
}

// Cheapest returns the pool's cheapest design, at the problem's own prices,
// that costs less than the ceiling and complies; or nil. Designs are tried
// cheapest first, and ties in the order in which they were added. A quick
// screen turns most away, and confirm has the last word on the rest.
func (p *Pool) Cheapest(problem *design.Problem, ceiling float64, confirm func(design.Design) (bool, error)) (*Offer, error) {
	c := newCarrier(p, problem)
	bids := c.bids(ceiling)
	if len(bids) == 0 {
		return nil, nil
	}
	s, err := newScreen(problem)
	if err != nil {
		return nil, err
	}
	for _, b := range bids {
		d, _ := c.carry(b.pooled)
		if !s.passes(d) {
			continue
		}
		if ok, err := confirm(d); err != nil {
			return nil, err
		} else if ok {
			return &Offer{From: b.variant, Design: d, Cost: b.cost}, nil
		}
	}
	return nil, nil
}

// bid is a design at a variant's prices.
type bid struct {
	*pooled
	cost float64
}

// bids lists the designs that can be built for less than the ceiling, cheapest first.
func (c *carrier) bids(ceiling float64) []bid {
	// Equal prices summed in another order may differ in their last bits.
	const rounding = 1e-12
	var bids []bid
	for k := range c.pool.designs {
		e := &c.pool.designs[k]
		if d, ok := c.carry(e); ok && buildable(c.problem, d) {
			if cost := c.problem.Cost(d); cost < ceiling*(1-rounding) {
				bids = append(bids, bid{e, cost})
			}
		}
	}
	slices.SortStableFunc(bids, func(a, b bid) int { return cmp.Compare(a.cost, b.cost) })
	return bids
}
