package search

// Effort is counted in work, never in time, so that a design depends neither
// on the clock nor on the cores. A unit of work is about one multiply-add in a
// dense loop, and these are what the other steps cost by that measure.
const (
	pushWork  = 200 // finding one pipe's push
	entryWork = 8   // one coefficient of a row
	ruleWork  = 12  // one margin
	groupWork = 150 // setting one group up as a column, and reading it back
)

func (s *space) solveWork(iterations int) int64 {
	return int64(1000 + 30*len(s.Pipes) + iterations*(90*len(s.Working.Links)+20*s.pattern.Nonzeros()))
}

func (s *space) factorWork() int64 {
	return int64(60*len(s.Working.Links) + 30*s.pattern.Nonzeros())
}

func (s *space) substituteWork() int64 {
	return int64(200 + 12*s.junctions + 10*s.pattern.Nonzeros())
}

// effortWork is each explorer's work at an effort of 1: that of so many solves,
// but enough for a small network, and more for more cases.
func (s *space) effortWork() int64 {
	return int64(min(float64(s.cases+1)/2, 3) * max(min(tune("least", 2e9), 6e7*float64(len(s.free))), tune("solves", 20000)*float64(s.solveWork(3))))
}
