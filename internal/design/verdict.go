package design

import (
	"math"

	"pipefit/internal/network"
)

// feetPerWholeBreach weighs a breach of 100% in a limit that is not a pressure
// against feet of pressure, so that breaches of different kinds can be summed.
const feetPerWholeBreach = 100

// unsolvedBreach is the breach of a case that does not solve or has a demand cut off.
const unsolvedBreach = 1e12

// Weight converts the reading's margin to feet of pressure, or their like.
func (r Reading) Weight() float64 {
	switch r.Limit {
	case MinPressure, MaxPressure, PressureClass:
		return 1
	default:
		return feetPerWholeBreach / max(math.Abs(r.Bound), 1e-12)
	}
}

// Verdict says whether a design complies, and how far off it is if not.
type Verdict struct {
	Cost      float64
	Compliant bool
	Breach    float64 // the weighted sum over all cases; 0 where compliant
}

// Better reports whether v is nearer to complying than w, or as near and cheaper.
func (v Verdict) Better(w Verdict) bool {
	if v.Breach != w.Breach {
		return v.Breach < w.Breach
	}
	return v.Cost < w.Cost
}

// Judge holds designs to every limit in every case. It keeps one trial for
// each loading, so it is quick on a run of like designs.
type Judge struct {
	// Reserve is a margin, in the feet of Reading.Weight, that a value must
	// keep to pass. An optimiser sets a hair of it, so that its design still
	// passes when the written file is solved afresh.
	Reserve float64

	model  *Model
	cases  []Case
	trials map[int]*Trial // by loading
}

// NewJudge returns a judge, for the use of one goroutine.
func (m *Model) NewJudge() *Judge {
	return &Judge{model: m, cases: m.Cases(), trials: make(map[int]*Trial)}
}

// Evaluate judges one buildable design from cold.
func (m *Model) Evaluate(d Design) Verdict { return m.NewJudge().Evaluate(d, nil) }

// Evaluate judges a buildable design. If breached is not nil it is told each
// case that fails, with that case's breach.
func (j *Judge) Evaluate(d Design, breached func(Case, float64)) Verdict {
	m := j.model
	var sum float64
	count := func(r Reading) {
		if r.Advisory {
			return
		}
		if math.IsNaN(r.Value) {
			sum += unsolvedBreach
		} else if short := j.reserveFor(r) - float64(r.Margin()*r.Weight()); short > 0 {
			sum += short
		}
	}
	m.ReadReliability(m.Breaks(d), count)
	verdict := Verdict{Cost: m.Cost(d), Breach: sum}
	layouts := m.Layouts(d)
	for k, c := range j.cases {
		trial := j.trial(c)
		if k == 0 || j.cases[k-1].Loading != c.Loading {
			trial.Apply(d)
		}
		if m.HasDevices() {
			trial.State.Reset()
		}
		sum = 0
		if trial.Solve() != nil || len(trial.State.CutOff()) > 0 {
			sum = unsolvedBreach
		} else {
			m.Read(layouts, c, trial.Observe(), count)
		}
		if verdict.Breach += sum; sum > 0 && breached != nil {
			breached(c, sum)
		}
	}
	verdict.Compliant = verdict.Breach == 0
	return verdict
}

// reserveFor leaves out the limits that no solve bears on, and those that the
// network's own figures meet exactly.
func (j *Judge) reserveFor(r Reading) float64 {
	if r.Limit >= PipeBreaks || r.Value == r.Bound {
		return 0
	}
	return j.Reserve
}

func (j *Judge) trial(c Case) *Trial {
	trial, ok := j.trials[c.Loading]
	if !ok {
		trial = j.model.NewTrial(c)
		j.trials[c.Loading] = trial
	} else if c.FireNode != network.None {
		trial.MoveFire(c.FireNode)
	}
	return trial
}
