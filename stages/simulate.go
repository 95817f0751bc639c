package stages

import "pipefit/internal/assess"

// Simulate solves the network as drawn in every case, and holds it to the
// limits. A case with no solution is noted, and does not stop the sizing.
func Simulate(job *Job) (*assess.Survey, error) {
	drawn, err := assess.Drawn(job.scenario.Problem)
	if err != nil {
		return nil, err
	}
	return drawn.Survey(assess.Options{Jobs: job.jobs, Hydrants: true})
}
