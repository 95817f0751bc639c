package splitpipe

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"pipefit/internal/design"
	"pipefit/internal/lp"
	"pipefit/internal/network"
)

var T = [16]float64{0.3, 0.01, 0.002, 0.5, 1e-4, 1, 0.6, 1.3, 2e-4, 0.5}
var Trace bool
var Its int

// Options bound a descent. The zero value is a full one.
type Options struct {
	MaxSteps int // programmes to solve at most; 0 for the usual 60
	// Progress, if set, is told after each step the best design's cost and breach.
	Progress func(step int, cost, breach float64)
}

// Descent is where a descent ends.
type Descent struct {
	// Design is relaxed: a group may blend any two choices, and a blend meets
	// its velocity and gradient limits on average, not in each length.
	Design design.Design
	Cost   float64
	// Breach sums, in feet or their like, what the design breaks in simulation.
	// A few thousandths are usual; more means that no compliant design was found.
	Breach float64
	// Binding is the cases whose limits have a price, the dearest first.
	Binding []design.Case
	Steps   int
}

// Descender descends from one start after another, and reuses its memory and
// its factorisations' patterns. It serves one goroutine.
type Descender struct{ b *builder }

// NewDescender returns a Descender for the model.
func NewDescender(m *design.Model) *Descender { return &Descender{newBuilder(newSurvey(m))} }

// Descend is one descent of a new Descender.
func Descend(ctx context.Context, m *design.Model, start design.Design, o Options) (Descent, error) {
	return NewDescender(m).Descend(ctx, start, o)
}

// Descend finds a local optimum of the relaxed problem from any start, by
// sequential linear programming. Each step lets the flows on loops change
// within a trust region, solves, and simulates the result.
//
// It returns the best design so far even with an error, which is the context's
// or says that the start does not solve.
func (d *Descender) Descend(ctx context.Context, start design.Design, o Options) (Descent, error) {
	b := d.b
	b.replicas, b.paths = nil, nil
	b.visit(start)
	b.bridgeClosures()
	r := descent{builder: b, best: b.design, bestStanding: b.standing, promised: math.Inf(1)}
	r.next = plan{reach: 1, radius: T[3], price: T[5] * b.usualPrice()}
	if b.unsolved == len(b.cases) {
		return r.result(), b.failure
	}
	if o.MaxSteps == 0 {
		o.MaxSteps = 60
	}
	for r.steps < o.MaxSteps && !r.done {
		if err := r.step(ctx, o.MaxSteps-r.steps); err != nil {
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

// descent is the state of one descent.
type descent struct {
	*builder
	next  plan
	steps int
	done  bool

	best         design.Design
	bestStanding standing
	binding      []design.Case

	// The last programme's cost and slack.
	promised, promisedSlack float64
	settling                bool
}

func (r *descent) result() Descent {
	return Descent{Design: r.best.Clone(), Cost: r.bestStanding.cost, Breach: r.bestStanding.breach, Binding: r.binding, Steps: r.steps}
}

func (r *descent) merit(s standing) float64 { return s.cost + float64(r.next.price*s.breach) }

func (r *descent) step(ctx context.Context, left int) error {
	p, from := r.next, r.standing
	tolerance := T[4]
	if r.steps == 0 {
		p.reach = math.MaxInt32
		if r.worst > wildBreach {
			p.radius = 0
		}
	}
	if r.settling {
		tolerance = 1e-6
	}
	r.steps++
	r.build(p)
	optimum, err := r.builder.solve(ctx, tolerance)
	if err != nil && !errors.Is(err, lp.ErrNotSolved) {
		return err
	}
	Its += optimum.Iterations
	slack := r.slack(optimum)
	cost := optimum.Objective - float64(p.price*slack)
	r.binding = r.bindingCases(optimum)
	r.visit(r.relaxed(optimum))
	if Trace {
		rows, cols := r.problem.Size()
		fmt.Printf("%2d rad %.4f price %.3g lp %dx%d it %d paths %d: %.7g slack %.4g -> cost %.7g breach %.4g worst %.3g %v\n", r.steps, p.radius, p.price, rows, cols, optimum.Iterations, len(r.paths), cost, slack, r.cost, r.breach, r.worst, err)
	}
	r.adaptStrides(optimum)
	stuck := slack > 1e-2 && slack > 0.5*min(from.breach, r.promisedSlack) && r.steps > 1
	raised := stuck && r.next.price < 1e3*r.usualPrice()
	if raised {
		r.next.price *= 4
	}
	if r.unsolved < r.bestStanding.unsolved || r.unsolved == r.bestStanding.unsolved && r.merit(r.standing) < r.merit(r.bestStanding) {
		r.best, r.bestStanding = r.design, r.standing
	}
	value := cost + float64(r.next.price*slack)
	gain := (r.promised + float64(r.next.price*r.promisedSlack) - value) / max(value, 1e-9*r.next.price)
	r.promised, r.promisedSlack = cost, slack
	switch {
	case r.unsolved > r.bestStanding.unsolved || err != nil:
		r.visit(r.best)
		r.next.radius /= 4
		r.promised = math.Inf(1)
	case r.settling:
		r.next.radius /= 4
	case raised:
	case math.Abs(gain) < T[8] || left <= 4 || r.next.radius < 0.01:
		r.settling = true
		r.next.radius /= 4
	case gain < 0:
		r.next.radius *= T[9]
	}
	r.done = r.settling && (r.merit(r.standing)-value < 1e-4*value && r.breach-slack < 0.01 || r.next.radius < 1e-5)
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
				replica.stride[l] *= T[6]
			} else if turn > 0.5 {
				replica.stride[l] = min(replica.stride[l]*T[7], 1)
			}
			replica.was[l] = change
		}
	}
}
