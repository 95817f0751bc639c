package main

import (
	"slices"

	"pipefit/pipeline"
)

// status is an exit status.
type status int

const (
	success      status = 0
	failure      status = 1 // of ours or of the system
	badInput     status = 2
	nonCompliant status = 3
)

// worse returns the status that matters more. A missing answer outranks an
// unwelcome one, so 3 always means that every scenario was run.
func worse(a, b status) status {
	rank := []status{success, nonCompliant, badInput, failure}
	return rank[max(slices.Index(rank, a), slices.Index(rank, b))]
}

// fail shows an error, and counts it towards the exit status.
func (a *app) fail(err error) {
	a.console.showError(err)
	if pipeline.IsBadInput(err) {
		a.status = worse(a.status, badInput)
	} else {
		a.status = failure
	}
}
