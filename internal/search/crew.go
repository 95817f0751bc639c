package search

import (
	"context"
	"math"

	"pipefit/internal/workers"
)

// The search is a fixed number of explorers, whatever the cores, and runs in
// rounds of a fixed amount of work. Effort sets only how many rounds there are,
// so a longer search passes through every design that a shorter one ends on.
const (
	explorers       = 2
	roundsPerEffort = 20
)

type crew struct {
	*space
	Options
	ctx       context.Context
	members   [explorers]*explorer
	splitters [explorers]*splitter
	record    *record
	finished  bool
}

func newCrew(ctx context.Context, s *space, o Options) *crew {
	c := &crew{space: s, Options: o, ctx: ctx, record: newRecord(s.Model)}
	for k := range c.members {
		c.members[k] = &explorer{lane: newLane(ctx, s, o.Seed, uint64(k))}
		if s.Split {
			c.splitters[k] = &splitter{lane: newLane(ctx, s, o.Seed, uint64(k))}
		}
	}
	return c
}

func (c *crew) run(start *guide) error {
	c.record.offerDrawn()
	rounds := int(min(math.Ceil(c.Effort*roundsPerEffort), math.MaxInt32))
	if len(c.free) == 0 {
		rounds = 0
	}
	for round := 0; round <= rounds; round++ {
		err := workers.Each(context.WithoutCancel(c.ctx), c.Jobs, explorers, func(_ context.Context, k int) error {
			c.work(k, round, start)
			return nil
		})
		if err != nil {
			return err
		}
		c.gather()
		if c.Progress != nil {
			c.Progress(Progress{Done: float64(round+1) / float64(rounds+1), Cost: c.record.verdict.Cost, Compliant: c.record.verdict.Compliant})
		}
		if c.ctx.Err() != nil {
			return nil
		}
	}
	c.finished = true
	return nil
}

// work does one explorer's share of a round. Round 0 rounds the first descent.
func (c *crew) work(k, round int, start *guide) {
	e := c.members[k]
	if round == 0 {
		e.begin(start, k == 0)
	} else {
		e.explore(int64(round) * e.effortWork() / roundsPerEffort)
	}
	if c.Split {
		c.splitters[k].follow(e)
	}
}

func (c *crew) gather() {
	for k, e := range c.members {
		other := c.members[(k+1)%explorers]
		e.guideDonor, e.wholeDonor = other.elite.Design, other.best.Design
		c.record.offer(e.best.Design)
		if c.Split {
			c.record.offer(c.splitters[k].best.Design)
		}
	}
}

func (c *crew) result() Result {
	return Result{Design: c.record.design, Compliant: c.record.verdict.Compliant, StoppedEarly: !c.finished}
}
