package stages

import (
	"bytes"
	"errors"
	"fmt"

	"pipefit/internal/hydraulics"
	"pipefit/internal/splitpipe"
)

// The methods, as a scenario spells them.
const (
	methodSearch        = "search"
	methodFixedHeadloss = "fixed-headloss"
)

// Programme is the split-pipe linear programme at the drawn network's flows.
type Programme struct {
	lp  *splitpipe.Programme // nil where none is needed, or there are no flows to hold
	mps []byte
}

// BuildLP builds the programme that the two fixed methods start from. The
// search builds programmes of its own as its flows move, so for it this one is
// built only to be exported.
func BuildLP(job *Job, export bool) (*Programme, error) {
	if job.scenario.Method == methodSearch && !export {
		return &Programme{}, nil
	}
	method := splitpipe.FixedFlows
	if job.scenario.Method == methodFixedHeadloss {
		method = splitpipe.FixedHeadloss
	}
	lp, err := splitpipe.Build(job.model, method)
	if errors.Is(err, hydraulics.ErrNotConverged) && !export {
		return &Programme{}, nil
	}
	if err != nil {
		return nil, fmt.Errorf("building the linear programme: %w", err)
	}
	var mps bytes.Buffer
	if export {
		err = lp.WriteMPS(&mps)
	}
	return &Programme{lp: lp, mps: mps.Bytes()}, err
}

// MPS returns the programme in MPS format, if it was built for export.
func (p *Programme) MPS() []byte { return p.mps }
