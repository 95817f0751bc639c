// Package scenarios reads a scenario: the YAML file that names a network, a
// catalogue of pipes, and the limits that a design must meet.
package scenarios

import (
	"pipefit/internal/design"
	"pipefit/internal/fault"
	"pipefit/internal/inp"
)

// Scenario is a scenario file with all that it names, checked and resolved.
type Scenario struct {
	Path     string // as given to Load
	Name     string // the file's name less its extension, where it states none
	Project  Project
	Currency string // may be empty

	Problem *design.Problem
	Network *inp.File

	Method string  // "search", "fixed-flows" or "fixed-headloss"
	Effort float64 // scales the search's work
	Seed   uint64
	Budget float64 // 0 for none
	Sweep  *Sweep  // or nil

	// Warnings are those of the scenario, its catalogues and its network. Their
	// file names are relative to the scenario's folder.
	Warnings fault.List
	// Resolved is one YAML file that repeats the run from the scenario's
	// folder, with extends, settings and catalogue files written out. It
	// leaves out the sweep.
	Resolved string
	// Inputs lists every file read, the scenario first.
	Inputs []Input
}

// Project holds the details that head a report.
type Project struct {
	Client, Number, Author, Revision string
	Logo                             []byte // the picture, or nil
	LogoType                         string // ".png", ".jpg" or ".gif"
}

// Input is one file that a scenario was read from.
type Input struct {
	Role     string // "scenario", "extends", "network", "catalogue" or "logo"
	Path     string // relative to the scenario's folder, with forward slashes
	Location string // where it was opened; not for reports, as it may be absolute
	SHA256   string // in hexadecimal
}

// Sweep is the set of variants that a scenario asks for.
type Sweep struct {
	Mode    string // "grid", "one-at-a-time" or "sample"
	Samples int    // in mode "sample"
	Keys    []SweepKey
	// Resolved is the sweep block as YAML, to follow the scenario's Resolved.
	Resolved string
}

// SweepKey is one key that a sweep varies. Key + "=" + a value is a setting for Load.
type SweepKey struct {
	Key string
	// Values are YAML, one line each. In mode "sample" a range has none.
	Values []string
	// Base is the scenario's own value or the key's default, as YAML. It is
	// empty where there is neither.
	Base string
	// At returns the value at a share of the way, from 0 to 1, through the
	// key's range or list. Equal spans of the share are equally likely values.
	At func(share float64) string
}
