package stages

import (
	"context"
	"strings"

	"pipefit/internal/assess"
	"pipefit/internal/result"
	"pipefit/internal/splitpipe"
	"pipefit/internal/version"
)

// Explain sets the sized network beside the drawn one, in the scenario's units.
// For a design that complies it adds what drives the cost and what a budget
// would buy; for one that does not, why. The result lacks only its statistics.
func Explain(ctx context.Context, job *Job, drawn *Drawn, sizing Sizing, built *Sized) (*result.Result, error) {
	s := job.scenario
	facts := assess.Facts{
		Currency: s.Currency, InputWarnings: s.Warnings, Jobs: job.jobs,
		StoppedEarly: sizing.StoppedEarly, Optimal: sizing.Optimal, LowerBound: sizing.LowerBound,
	}
	if built.survey.Compliant() {
		// The prices are an aid to the reader: a design stands without them.
		facts.Drivers, _ = splitpipe.Drivers(context.WithoutCancel(ctx), job.model, sizing.Design)
	}
	r, err := assess.Describe(drawn.survey, built.survey, facts)
	if err != nil {
		return nil, err
	}
	r.Name, r.Inputs = s.Name, job.inputs()
	r.Project = result.Project{
		Client: s.Project.Client, Number: s.Project.Number, Author: s.Project.Author, Revision: s.Project.Revision,
		Logo: s.Project.Logo, LogoExtension: s.Project.LogoType,
	}
	return r, nil
}

func (j *Job) inputs() result.Inputs {
	s := j.scenario
	inputs := result.Inputs{
		Program: version.String(), Method: s.Method, Design: "single", Effort: s.Effort, Seed: s.Seed,
		Settings: append([]string{}, j.settings...), Scenario: strings.Split(strings.TrimRight(s.Resolved, "\n"), "\n"),
	}
	if s.Problem.Split {
		inputs.Design = "split"
	}
	for _, input := range s.Inputs {
		inputs.Files = append(inputs.Files, result.File{Path: input.Path, SHA256: input.SHA256})
	}
	return inputs
}
