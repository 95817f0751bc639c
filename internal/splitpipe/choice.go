package splitpipe

import (
	"math"

	"pipefit/internal/design"
	"pipefit/internal/detmath"
)

// leastFlow, in ft³/s, stands in for no flow where losses are to be compared.
const leastFlow = 1e-6

// carriage is how a choice carries a flow that is not negative.
type carriage struct {
	loss, slope  float64
	main, beside float64 // the flow in each
}

// carry divides a flow between a pipe and its parallel so that both lose the
// same head: by the power law, and then one Newton step for the true laws. A
// shut pipe leaves all to its parallel.
func carry(m *design.Model, laws *design.ChoiceLaws, flow float64, shut bool) carriage {
	if laws.Beside == nil {
		loss, slope := laws.Main.Loss(flow)
		return carriage{loss: loss, slope: slope, main: flow}
	}
	besideLoss, besideSlope := laws.Beside.Loss(flow)
	if shut {
		return carriage{loss: besideLoss, slope: besideSlope, beside: flow}
	}
	main := 0.0
	if mainLoss, _ := laws.Main.Loss(flow); mainLoss > 0 && besideLoss > 0 {
		main = flow / (1 + detmath.Pow(mainLoss/besideLoss, 1/m.FlowExponent()))
	}
	mainLoss, mainSlope := laws.Main.Loss(main)
	besideLoss, besideSlope = laws.Beside.Loss(flow - main)
	shift := (besideLoss - mainLoss) / (mainSlope + besideSlope)
	return carriage{
		loss:  mainLoss + float64(mainSlope*shift),
		slope: mainSlope * besideSlope / (mainSlope + besideSlope),
		main:  main + shift, beside: flow - main - shift,
	}
}

func limitsFlow(l *design.PipeLimits) bool {
	return !l.Advisory && (!math.IsInf(l.MaxVelocity, 1) || !math.IsInf(l.MaxGradient, 1))
}

// usage is the share of a choice's capacity that a flow takes, and the limit
// that sets that capacity. The gradient counts by its root, so that usage goes
// very nearly as the flow under either limit.
func usage(m *design.Model, pipe, choice int, l *design.PipeLimits, flow float64, shut bool) (float64, design.Limit) {
	c := &m.Pipes[pipe].Choices[choice]
	carried := carriage{main: flow}
	if c.Action == design.Parallel || !math.IsInf(l.MaxGradient, 1) {
		carried = carry(m, &m.Laws(pipe)[choice], flow, shut)
	}
	velocity := carried.main / c.Main.Area()
	if c.Action == design.Parallel {
		velocity = max(velocity, carried.beside/c.Beside.Area())
	}
	byVelocity := velocity / max(l.MaxVelocity, leastBound)
	byGradient := math.Sqrt(max(carried.loss, 0) / m.Network.Links[m.Pipes[pipe].Link].Length / max(l.MaxGradient, leastBound))
	if byGradient > byVelocity {
		return byGradient, design.MaxGradient
	}
	return byVelocity, design.MaxVelocity
}

// leastBound stands in for a limit of zero where a value is divided by it.
const leastBound = 1e-9

// blend weighs a figure of a pick's two choices by their shares.
func blend(pick design.Pick, figure func(choice int) float64) float64 {
	if pick.Share == 0 {
		return figure(pick.Choice)
	}
	return mix(figure(pick.Choice), figure(pick.Other), pick.Share)
}

func mix(a, b, shareOfB float64) float64 { return float64((1-shareOfB)*a) + float64(shareOfB*b) }

func uses(pick design.Pick, choice int) bool {
	return choice == pick.Choice || pick.Share > 0 && choice == pick.Other
}

// twoParallels reports whether a pick lays two sizes in series beside a pipe.
// The loss of that is not the blend of the two choices' losses.
func twoParallels(pipe *design.Pipe, pick design.Pick) bool {
	return pick.Share > 0 && pipe.Choices[pick.Choice].Action == design.Parallel && pipe.Choices[pick.Other].Action == design.Parallel
}

// seriesShare returns the share of a parallel's length that must be of the
// pick's other size, for the pipes to lose what the programme's blend does.
func seriesShare(m *design.Model, pipe int, pick design.Pick, flow float64) float64 {
	a, b := &m.Laws(pipe)[pick.Choice], &m.Laws(pipe)[pick.Other]
	withA, withB := carry(m, a, flow, false), carry(m, b, flow, false)
	loss := mix(withA.loss, withB.loss, pick.Share)
	beside := flow - float64(withA.main*detmath.Pow(loss/withA.loss, 1/m.FlowExponent()))
	lossA, _ := a.Beside.Loss(beside)
	lossB, _ := b.Beside.Loss(beside)
	if share := (loss - lossA) / (lossB - lossA); share > 0 && share < 1 {
		return share
	}
	return pick.Share
}
