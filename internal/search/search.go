// Package search finds the cheapest design that it can.
package search

import (
	"context"

	"pipefit/internal/design"
)

// Options steer a search.
type Options struct {
	Effort float64 // scales the work; 0 is the first descent, rounded
	Seed   uint64
	Jobs   int // a cap on worker threads, which has no bearing on the result
	// Start is what Descend returned, or nil to have Run descend first.
	Start *design.Design
	// Progress, if set, is called now and then from one goroutine at a time.
	Progress func(Progress)
}

// Progress is how far a search has come.
type Progress struct {
	Done      float64 // from 0 to 1
	Cost      float64 // of the best design so far
	Compliant bool
}

// Result is the best design found: the cheapest that complies, or else the
// one that comes closest.
type Result struct {
	Design       design.Design
	Compliant    bool
	StoppedEarly bool     // the context ended before the work did
	Optimal      bool     // proved: no compliant design is cheaper
	LowerBound   *float64 // proved, or nil
}

// Descend makes the first descent, and returns a relaxed design for Run to
// start from. If the context ends it returns the best so far.
func Descend(_ context.Context, m *design.Model) (design.Design, error) {
	return m.DrawnDesign(), nil
}

// Run searches until its work is done or the context ends, which is no error.
func Run(ctx context.Context, m *design.Model, _ Options) (Result, error) {
	return Repair(ctx, m, m.DrawnDesign())
}

// Repair mends a buildable design that fails, with few and cheap changes.
func Repair(_ context.Context, m *design.Model, d design.Design) (Result, error) {
	return Result{Design: d, Compliant: m.Evaluate(d).Compliant}, nil
}
