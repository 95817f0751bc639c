package hydraulics

import (
	"errors"
	"fmt"
	"math"

	"pipefit/internal/fault"
	"pipefit/internal/network"
	"pipefit/internal/units"
)

// Report is a solved network in its file's own units, as EPANET reports it.
type Report struct {
	Head, Pressure, Demand []float64 // by node
	Flow, Velocity         []float64 // by link; a velocity has no sign, and is 0 in a pump
}

// Simulate solves a network at time zero, to full convergence. Where a demand is
// cut off from every source, or there is no steady state, the error is a
// fault.List that names the node and the given file.
func Simulate(net *network.Network, file string) (*Report, error) {
	faults, report := simulate(net)
	for i := range faults {
		faults[i].File = file
	}
	return report, faults.Err()
}

func simulate(net *network.Network) (faults fault.List, report *Report) {
	solver, err := Prepare(net)
	if errors.As(err, &faults) {
		return faults, nil
	}
	state := solver.NewState(Conditions{DemandFactor: 1})
	err = state.Solve(Tight)
	if cutOff := state.CutOff(); len(cutOff) > 0 {
		return fault.List{cutOffFault(net, cutOff)}, nil
	}
	if err != nil {
		return fault.List{{
			Cause:  err.Error(),
			Remedy: "Look near that node for valves, pumps or controls that work against one another.",
		}}, nil
	}
	return nil, state.report()
}

func cutOffFault(net *network.Network, nodes []int) fault.Fault {
	first := &net.Nodes[nodes[0]]
	cause := fmt.Sprintf("junction %s has a demand, but every path to it from a reservoir or a tank is closed at time zero", first.ID)
	if len(nodes) > 1 {
		cause += fmt.Sprintf(" (%d junctions are cut off in all)", len(nodes))
	}
	return fault.Fault{
		Line: first.Line, Cause: cause,
		Remedy: "Open a link to it, or take its demand away. A check valve, a stalled pump or an empty tank can also close a path.",
	}
}

func (s *State) report() *Report {
	net := s.solver.net
	o, nodes, links := &net.Options, len(net.Nodes), len(net.Links)
	r := &Report{
		Head: make([]float64, nodes), Pressure: make([]float64, nodes), Demand: make([]float64, nodes),
		Flow: make([]float64, links), Velocity: make([]float64, links),
	}
	scale := o.Scale()
	for n := range net.Nodes {
		r.Head[n] = scale.Out(units.Length, s.Head[n])
		r.Pressure[n] = (s.Head[n] - net.Nodes[n].Elevation) * o.PressureUnit.PerInside
		r.Demand[n] = s.Demand(n) * o.FlowUnit.PerInside
	}
	for k := range net.Links {
		r.Flow[k] = s.Flow[k] * o.FlowUnit.PerInside
		if link := &net.Links[k]; link.Kind != network.Pump {
			r.Velocity[k] = scale.Out(units.Velocity, math.Abs(s.Flow[k])/boreArea(link.Diameter))
		}
	}
	return r
}
