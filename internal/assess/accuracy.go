package assess

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"pipefit/internal/design"
	"pipefit/internal/hydraulics"
)

// finestAccuracy is the least ACCURACY that EPANET takes from a file.
const finestAccuracy = 1e-5

// accuracyWarning tells of a compliant design that EPANET would show to fail,
// because the file's options stop its iterations short of convergence, and
// names the first finer setting under which every case passes.
func (v *Survey) accuracyWarning(jobs int) (string, error) {
	if !v.Compliant() {
		return "", nil
	}
	failure, err := v.failureAsFile(v.solver, jobs)
	if failure == "" || err != nil {
		return "", err
	}
	settings, err := v.finerSettings(jobs)
	return fmt.Sprintf("The design complies when solved fully, but under the file's ACCURACY of %s EPANET stops early "+
		"and would show a breach. %s Set %s in [OPTIONS] before checking it.", plain(v.network.Options.Accuracy), failure, settings), err
}

func plain(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// finerSettings tries each finer ACCURACY, and then more TRIALS. Past those,
// only a bound on the change in each flow makes EPANET go on.
func (v *Survey) finerSettings(jobs int) (string, error) {
	const trials = 500
	net := *v.network
	passes := func() (bool, error) {
		solver, err := hydraulics.Prepare(&net)
		if err != nil {
			return false, err
		}
		failure, err := v.failureAsFile(solver, jobs)
		return failure == "", err
	}
	for _, accuracy := range []float64{1e-2, 1e-3, 1e-4, finestAccuracy} {
		if accuracy >= net.Options.Accuracy {
			continue
		}
		net.Options.Accuracy = accuracy
		if ok, err := passes(); ok || err != nil {
			return "ACCURACY " + plain(accuracy), err
		}
	}
	net.Options.Trials = max(net.Options.Trials, trials)
	ok, err := passes()
	if ok {
		return fmt.Sprintf("ACCURACY %s and TRIALS %d", plain(finestAccuracy), net.Options.Trials), err
	}
	return fmt.Sprintf("ACCURACY %[1]s, TRIALS %[2]d and FLOWCHANGE %[1]s", plain(finestAccuracy), net.Options.Trials), err
}

// failureAsFile solves every loading's cases as EPANET would, and describes the
// first that fails; or returns "".
func (v *Survey) failureAsFile(solver *hydraulics.Solver, jobs int) (string, error) {
	f := figures{v.problem}
	for l := range f.Loadings {
		fires := fireNodes(f.Problem, l)
		failures := make([]string, len(fires))
		err := v.eachCase(solver, l, workersFor(len(fires), jobs), func(_, k int, b *bench) {
			c := design.Case{Loading: l, FireNode: fires[k]}
			b.start(c.FireNode)
			if b.state.SolveAsFile() != nil {
				failures[k] = "The network does not balance" + f.during(c) + "."
				return
			}
			worst := nothing
			f.Read(v.layouts, c, b.read().Observation, func(r design.Reading) {
				if found := (finding{r, c}); found.violates() && found.worse(worst) {
					worst = found
				}
			})
			if !math.IsNaN(worst.Value) {
				failures[k] = f.breachText(worst)
			}
		})
		if first := cmp.Or(failures...); first != "" || err != nil {
			return first, err
		}
	}
	return "", nil
}
