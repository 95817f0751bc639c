package stages

import (
	"context"

	"pipefit/internal/assess"
	"pipefit/internal/result"
	"pipefit/internal/splitpipe"
)

// Explanation is why a design costs what it does, or why none complies.
type Explanation struct {
	drivers      []result.Driver
	diagnosis    []string
	budget       *result.Budget
	stoppedEarly bool
}

// Explain prices the limits that bind a compliant design.
func Explain(ctx context.Context, job *Job, built *Sized) (Explanation, error) {
	why := Explanation{drivers: []result.Driver{}, diagnosis: []string{}}
	if !built.survey.Compliant() {
		return why, nil
	}
	// The prices are an aid to the reader: a design stands without them.
	if drivers, err := splitpipe.Drivers(context.WithoutCancel(ctx), job.model, built.design); err == nil {
		why.drivers = assess.Drivers(job.scenario.Problem, drivers, job.scenario.Currency)
	}
	return why, nil
}
