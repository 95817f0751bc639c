package stages

import (
	"context"
	"fmt"

	"pipefit/internal/design"
	"pipefit/internal/search"
	"pipefit/internal/splitpipe"
)

// Relaxed is a design in which a pipe may blend any two of its choices.
type Relaxed struct {
	design design.Design
	lp     *splitpipe.Programme // that gave it, under a fixed method; or nil
}

// Solve finds a relaxed design: the programme's optimum under a fixed method,
// and under the search the end of its first descent. With no programme, or no
// time to solve it, that is the design nearest the network as drawn.
func Solve(ctx context.Context, job *Job, programme *Programme) (*Relaxed, error) {
	if job.scenario.Method == methodSearch {
		d, err := search.Descend(ctx, job.model)
		return &Relaxed{design: d}, err
	}
	if programme.lp != nil {
		solution, err := programme.lp.Solve(ctx)
		if err == nil {
			return &Relaxed{design: solution.Design, lp: programme.lp}, nil
		}
		if ctx.Err() == nil {
			return nil, fmt.Errorf("solving the linear programme: %w", err)
		}
	}
	return &Relaxed{design: job.model.DrawnDesign()}, nil
}
