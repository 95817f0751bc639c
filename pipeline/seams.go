package pipeline

import (
	"context"
	"slices"

	"pipefit/internal/design"
	"pipefit/internal/result"
	"pipefit/scenarios"
	"pipefit/stages"
)

// A sweep runs the pipeline in parts, on scenarios that it has read itself.

func findsDesign(step string) bool {
	return slices.Contains([]string{"build LP", "solve", "round"}, step)
}

func resume(s *scenarios.Scenario, o Options) (*run, error) {
	r := &run{Options: o.withDefaults(), path: s.Path}
	var err error
	r.job, err = stages.NewJob(s, r.Settings, r.Jobs)
	return r, err
}

// findDesign runs only the steps that find the design.
func findDesign(ctx context.Context, s *scenarios.Scenario, o Options) (stages.Sizing, error) {
	r, err := resume(s, o)
	if err == nil {
		err = r.perform(ctx, findsDesign)
	}
	return r.sizing, err
}

// checkDesign gives the verdict on a design, as a run would, and its extremes.
func checkDesign(s *scenarios.Scenario, d design.Design) (result.State, error) {
	job, err := stages.NewJob(s, nil, 1)
	if err != nil {
		return result.State{}, err
	}
	sized, err := stages.Resimulate(job, d, false)
	if err != nil {
		return result.State{}, err
	}
	return sized.State(), nil
}

// deliver runs all the other steps on a given design, and names the files.
// The options' Settings are those that s was read with.
func deliver(ctx context.Context, s *scenarios.Scenario, sizing stages.Sizing, name string, o Options) (*Outcome, error) {
	o.WriteLP = ""
	r, err := resume(s, o)
	if err != nil {
		return nil, err
	}
	r.name, r.sizing = name, sizing
	if err := r.perform(ctx, func(step string) bool { return step != "parse" && !findsDesign(step) }); err != nil {
		return nil, err
	}
	return &Outcome{Result: r.result, Files: r.written}, nil
}
