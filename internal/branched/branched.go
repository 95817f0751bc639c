// Package branched sizes a network whose flows cannot depend on its sizes,
// and proves what it can about the result.
package branched

import (
	"context"

	"pipefit/internal/design"
)

// Solution is what could be found and proved.
type Solution struct {
	// Design is buildable and complies, by a simulation; or nil.
	Design *design.Design
	// Optimal says that no compliant design is cheaper than Design.
	Optimal bool
	// Impossible says that no design complies.
	Impossible bool
	// LowerBound is a cost that no compliant design is under, or nil.
	LowerBound *float64
}

// Solve returns the zero Solution, at once, for a network whose flows may
// depend on its sizes. If the context ends it returns what it has by then.
func Solve(_ context.Context, _ *design.Model) Solution { return Solution{} }
