package result

// Simulation is a network solved at time zero. Unlike a Result it is in the
// file's own units, as EPANET reports them.
type Simulation struct {
	Nodes []SimulatedNode `json:"nodes"` // junctions, then reservoirs and tanks
	Links []SimulatedLink `json:"links"` // in the file's order

	Labels   Labels   `json:"-"` // only Length, Pressure, Flow and Velocity are set
	Warnings []string `json:"-"` // each with its file, line and remedy
}

// SimulatedNode is one node of a Simulation.
type SimulatedNode struct {
	ID       string  `json:"id"`
	Head     float64 `json:"head"`
	Pressure float64 `json:"pressure"`
	Demand   float64 `json:"demand"` // all that leaves the network here; negative for a supply
}

// SimulatedLink is one link of a Simulation.
type SimulatedLink struct {
	ID       string  `json:"id"`
	Flow     float64 `json:"flow"`
	Velocity float64 `json:"velocity"` // without sign; 0 for a pump
}
