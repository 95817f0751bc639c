package stages

import (
	"context"

	"pipefit/internal/design"
	"pipefit/internal/search"
	"pipefit/internal/splitpipe"
)

// Sizing is a design that can be built. Whether it complies is for Resimulate to say.
type Sizing struct {
	Design       design.Design
	StoppedEarly bool
	Optimal      bool     // proved: no compliant design is cheaper
	LowerBound   *float64 // proved, or nil

	lpFailure error // why a fixed method could not run its course
}

// Round turns a relaxed design into sizes that can be bought. The search goes
// on among whole sizes, and tells progress its share done and its best design.
// The fixed methods round, simulate and solve again until the design settles.
func Round(ctx context.Context, job *Job, relaxed *Relaxed, progress func(done, cost float64, compliant bool)) (Sizing, error) {
	if job.scenario.Method != methodSearch {
		return roundFixed(ctx, job, relaxed)
	}
	found, err := search.Run(ctx, job.model, search.Options{
		Effort: job.scenario.Effort, Seed: job.scenario.Seed, Jobs: job.jobs, Start: relaxed.start,
		Progress: func(p search.Progress) { progress(p.Done, p.Cost, p.Compliant) },
	})
	return Sizing{
		Design: found.Design, StoppedEarly: found.StoppedEarly,
		Optimal: found.Optimal, LowerBound: found.LowerBound,
	}, err
}

func roundFixed(ctx context.Context, job *Job, relaxed *Relaxed) (Sizing, error) {
	m := job.model
	sizing, compliant := Sizing{Design: splitpipe.Round(m, relaxed.design), lpFailure: relaxed.failure}, false
	if relaxed.lp != nil {
		outcome, err := relaxed.lp.Iterate(ctx, sizing.Design)
		sizing.Design, sizing.lpFailure, compliant = outcome.Design, err, outcome.Verdict.Compliant
	}
	if sizing.lpFailure != nil && ctx.Err() != nil {
		sizing.StoppedEarly, sizing.lpFailure = true, nil
	}
	if job.scenario.Method == methodFixedHeadloss {
		return sizing, nil
	}
	if !compliant {
		repaired, err := search.Repair(ctx, m, sizing.Design)
		if err != nil {
			return Sizing{}, err
		}
		sizing.Design, sizing.StoppedEarly = repaired.Design, sizing.StoppedEarly || repaired.StoppedEarly
		compliant = repaired.Compliant
	}
	// Rounding up must not leave a network that complied as drawn any dearer.
	if drawn := m.DrawnDesign(); (!compliant || m.Cost(drawn) < m.Cost(sizing.Design)) && m.Evaluate(drawn).Compliant {
		sizing.Design = drawn
	}
	return sizing, nil
}
