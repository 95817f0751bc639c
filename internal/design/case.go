package design

import (
	"math"
	"slices"

	"pipefit/internal/hydraulics"
	"pipefit/internal/network"
)

// Case is one steady state to check: a loading, with its fire at one node.
type Case struct {
	Loading  int // in Problem.Loadings, or -1 for the network at rest
	FireNode int // or network.None
}

// AtRest is the network with no demand and its tanks full. Only pressure
// classes bind there.
var AtRest = Case{Loading: -1, FireNode: network.None}

// Cases lists every state in which a design must hold, in the order of the
// loadings. AtRest comes last, and only where some choice has a pressure class.
func (p *Problem) Cases() []Case {
	var cases []Case
	for l := range p.Loadings {
		fire := p.Loadings[l].Fire
		if fire == nil {
			cases = append(cases, Case{l, network.None})
			continue
		}
		for _, node := range fire.Nodes {
			cases = append(cases, Case{l, node})
		}
	}
	if p.hasClasses() {
		cases = append(cases, AtRest)
	}
	return cases
}

func (p *Problem) hasClasses() bool {
	return slices.ContainsFunc(p.Pipes, func(pipe Pipe) bool {
		return slices.ContainsFunc(pipe.Choices, func(c Choice) bool { return !math.IsInf(c.Class, 1) })
	})
}

// Conditions returns what the case is solved under. Sizing is always against
// full demand, whatever the file's demand model.
func (p *Problem) Conditions(c Case) hydraulics.Conditions {
	if c == AtRest {
		return hydraulics.Conditions{TankLevels: hydraulics.Highest, FullDemand: true}
	}
	loading := &p.Loadings[c.Loading]
	conditions := loading.Conditions
	conditions.FullDemand = true
	if c.FireNode != network.None {
		fire := hydraulics.NodeValue{Node: c.FireNode, Value: loading.Fire.Flow}
		conditions.Added = append(slices.Clone(conditions.Added), fire)
	}
	return conditions
}

// CaseName names a case for people, such as "peak" or "fire at J7".
func (p *Problem) CaseName(c Case) string {
	if c == AtRest {
		return "at rest"
	}
	name := p.Loadings[c.Loading].Name
	if c.FireNode != network.None {
		name += " at " + p.Network.Nodes[c.FireNode].ID
	}
	return name
}
