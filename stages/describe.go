package stages

import (
	"strings"

	"pipefit/internal/assess"
	"pipefit/internal/result"
	"pipefit/internal/version"
)

// Describe sets the sized network beside the drawn one, in the scenario's
// units. The result lacks only its statistics.
func Describe(job *Job, drawn *assess.Survey, sizing Sizing, built *Sized, why Explanation) (*result.Result, error) {
	s := job.scenario
	r, err := assess.Describe(drawn, built.survey, assess.Facts{
		Currency: s.Currency, InputWarnings: s.Warnings, Jobs: job.jobs,
		StoppedEarly: sizing.StoppedEarly || why.stoppedEarly, Optimal: sizing.Optimal, LowerBound: sizing.LowerBound,
	})
	if err != nil {
		return nil, err
	}
	r.Name = s.Name
	r.Project = result.Project{
		Client: s.Project.Client, Number: s.Project.Number, Author: s.Project.Author, Revision: s.Project.Revision,
		Logo: s.Project.Logo, LogoExtension: s.Project.LogoType,
	}
	r.Drivers, r.Diagnosis, r.Budget = why.drivers, why.diagnosis, why.budget
	r.Inputs = result.Inputs{
		Program: version.String(), Method: s.Method, Design: "single", Effort: s.Effort, Seed: s.Seed,
		Settings: append([]string{}, job.settings...), Scenario: strings.Split(strings.TrimRight(s.Resolved, "\n"), "\n"),
	}
	if s.Problem.Split {
		r.Inputs.Design = "split"
	}
	for _, input := range s.Inputs {
		r.Inputs.Files = append(r.Inputs.Files, result.File{Path: input.Path, SHA256: input.SHA256})
	}
	return r, nil
}
