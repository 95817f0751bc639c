// Package examples holds the synthetic town, which `pipefit init` writes when
// it is given no network. The folder's other files are scenarios to run and to copy.
package examples

import _ "embed" // for the two files

// NetworkName is the name by which Scenario refers to Network.
const NetworkName = "town.inp"

// Scenario returns the text of the town's scenario.
func Scenario() []byte { return []byte(scenario) }

// Network returns the text of the town's EPANET file.
func Network() []byte { return []byte(network) }

//go:embed town.yaml
var scenario string

//go:embed town.inp
var network string
