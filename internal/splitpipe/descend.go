package splitpipe

import (
	"context"
	"errors"
	"math"
	"slices"

	"pipefit/internal/design"
	"pipefit/internal/lp"
	"pipefit/internal/network"
)

// Descent is where a descent ends.
type Descent struct {
	// Design is relaxed: a group may blend any two choices, and a blend meets
	// its velocity and gradient limits on average, not in each length.
	Design design.Design
	Cost   float64
	// Breach sums, in feet or their like, what the design breaks in simulation.
	Breach float64
	Steps  int
}

// Options steer a descent.
type Options struct {
	// Progress, if set, is told after each step the best design's cost and breach.
	Progress func(step int, cost, breach float64)
}

// Descend finds a local optimum of the relaxed problem from any start, by
// sequential linear programming. Each step lets the flows on loops change
// within a trust region, solves, and simulates the result.
//
// It returns the best design so far even with an error, which is the context's
// or says that the start does not solve.
func Descend(ctx context.Context, m *design.Model, start design.Design, o Options) (Descent, error) {
	b := newBuilder(newSurvey(m))
	b.visit(start)
	b.bridgeClosures()
	r := descent{builder: b, best: b.design, bestStanding: b.standing, promised: math.Inf(1)}
	r.next = plan{reach: 1, radius: firstRadius, price: b.usualPrice()}
	if b.unsolved == len(b.cases) {
		return r.result(), b.failure
	}
	for !r.done {
		if err := r.step(ctx); err != nil {
			return r.result(), err
		}
		if o.Progress != nil {
			o.Progress(r.steps, r.bestStanding.cost, r.bestStanding.breach)
		}
	}
	return r.result(), nil
}

// bridgeClosures lays the largest parallel beside each pipe that is closed in a
// failing loading. A step sees only links that carry flow, and so would not.
func (b *builder) bridgeClosures() {
	d := b.design.Clone()
	for _, trial := range b.trials[1:] {
		if trial == nil || b.unsolved == 0 && !slices.ContainsFunc(b.strains, func(s strain) bool {
			return s.Loading == trial.Case.Loading && s.limit == design.MinPressure && s.excess > 0
		}) {
			continue
		}
		for i := range b.m.Pipes {
			pipe := &b.m.Pipes[i]
			closed := trial.State.Status(pipe.Link) == network.Closed && !b.m.Network.Links[pipe.Link].CheckValve
			if closed && b.m.Spare[i] != network.None && !b.bypassed(trial, i) {
				d.Picks[pipe.Group] = design.Pick{Choice: len(pipe.Choices) - 1}
			}
		}
	}
	if !d.Equal(b.design) {
		b.visit(d)
	}
}

// How a descent goes.
const (
	maxSteps    = 60
	firstRadius = 0.5
	// It settles once a step gains less than leastGain of the cost. It then
	// takes ever shorter steps, aimed settlingMargin feet inside the limits,
	// until the simulation bears one out.
	leastGain      = 2e-3
	settlingMargin = 0.02
	settlingSteps  = 4
	// The price of slack rises to this multiple of the usual worth of head.
	highestPrice = 1e3
)

// descent is the state of one descent.
type descent struct {
	*builder
	next           plan
	steps          int
	settling, done bool

	best         design.Design
	bestStanding standing

	// The last programme's cost and slack.
	promised, promisedSlack float64
}

func (r *descent) result() Descent {
	return Descent{Design: r.best.Clone(), Cost: r.bestStanding.cost, Breach: r.bestStanding.breach, Steps: r.steps}
}

func (r *descent) merit(s standing) float64 { return s.cost + float64(r.next.price*s.breach) }

// keepBest prefers a design that solves and, once settling, one that breaks nothing.
func (r *descent) keepBest() {
	now, best := r.standing, r.bestStanding
	better := r.merit(now) < r.merit(best)
	if now.unsolved != best.unsolved {
		better = now.unsolved < best.unsolved
	} else if r.settling && now.breach == 0 && best.breach > 0 {
		better = true
	}
	if better {
		r.best, r.bestStanding = r.design, now
	}
}

func (r *descent) step(ctx context.Context) error {
	const tolerance = 1e-4 // the step is only as good as its straight lines
	p, from := r.next, r.standing
	if r.steps++; r.steps == 1 {
		if p.reach = math.MaxInt32; r.worst > wildBreach {
			p.radius = 0
		}
	}
	r.build(p)
	optimum, err := r.solve(ctx, tolerance)
	if err != nil && !errors.Is(err, lp.ErrNotSolved) {
		return err
	}
	slack := r.slack(optimum)
	cost := optimum.Objective - float64(p.price*slack)
	r.visit(r.relaxed(optimum))
	r.adaptStrides(optimum)
	stuck := r.steps > 1 && slack > 1e-2 && slack > 0.5*min(from.breach, r.promisedSlack)
	raised := stuck && r.next.price < highestPrice*r.usualPrice()
	if raised {
		r.next.price *= 4
	}
	r.keepBest()
	value := cost + float64(r.next.price*slack)
	gain := (r.promised + float64(r.next.price*r.promisedSlack) - value) / max(value, 1e-9*r.next.price)
	r.promised, r.promisedSlack = cost, slack
	switch {
	case r.unsolved > r.bestStanding.unsolved || err != nil:
		r.visit(r.best)
		r.next.radius /= 4
		r.promised = math.Inf(1)
	case r.settling:
		r.next.radius /= 8
	case raised:
	case math.Abs(gain) < leastGain || r.steps >= maxSteps-settlingSteps || r.next.radius < 0.01:
		r.settling, r.next.margin = true, settlingMargin
		r.next.radius /= 8
	case gain < 0:
		r.next.radius /= 2
	}
	r.done = r.settling && r.bestStanding.breach == 0 && r.bestStanding.cost < value*(1+leastGain) || r.next.radius < 1e-5 || r.steps == maxSteps
	return nil
}

// adaptStrides shortens the steps of a flow that swings to and fro, and
// lengthens them again while it presses on in one direction.
func (r *descent) adaptStrides(optimum *lp.Solution) {
	for _, replica := range r.replicas {
		for l, column := range replica.change {
			if column == network.None {
				continue
			}
			change := optimum.Values[column]
			if turn := change * replica.was[l]; turn < -0.1 {
				replica.stride[l] *= 0.6
			} else if turn > 0.5 {
				replica.stride[l] = min(replica.stride[l]*1.3, 1)
			}
			replica.was[l] = change
		}
	}
}
