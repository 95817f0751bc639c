package sweep

import (
	"cmp"
	"slices"
)

// Curve is the cost against one key.
type Curve struct {
	Axis int
	// Points has one for each value, in rising order if they are numbers. A
	// sample of numbers has none: there each row is a point.
	Points []Point
}

// Point sums up the variants that have one value of a key.
type Point struct {
	Value               Value
	Variants, Compliant int
	// Held is the variant that has every other key at the reference variant's
	// value. It is nil in the mode Sample.
	Held *Row
	// Lowest and Highest are over the other keys' values. Highest is nil unless
	// all comply, since the dearest are the first to drop out and a tighter
	// limit would seem to save money.
	Lowest, Highest *float64
}

// reference returns the variant about which keys are varied one by one: the
// scenario's own or, in a grid, the compliant one fewest steps from it.
func (s *Summary) reference() int {
	if s.Plan.Mode == OneAtATime {
		return 0
	}
	best, least := none, 0
	for i, levels := range s.Plan.levels {
		steps := 0
		for a, level := range levels {
			steps += max(level-s.Plan.Axes[a].home, s.Plan.Axes[a].home-level)
		}
		if s.Rows[i].Compliant && (best == none || steps < least) {
			best, least = i, steps
		}
	}
	return best
}

// inLine reports whether a variant is the reference but for one key.
func (p *Plan) inLine(variant, reference, axis int) bool {
	if reference == none {
		return false
	}
	a, b := p.levels[variant], p.levels[reference]
	return slices.Equal(a[:axis], b[:axis]) && slices.Equal(a[axis+1:], b[axis+1:])
}

func (s *Summary) curves(reference int) []Curve {
	curves := make([]Curve, len(s.Plan.Axes))
	for a, axis := range s.Plan.Axes {
		curves[a].Axis = a
		if s.Plan.Mode != Sample || !axis.Numeric {
			curves[a].Points = s.points(a, reference)
		}
	}
	return curves
}

func (s *Summary) points(a, reference int) []Point {
	axis := &s.Plan.Axes[a]
	points := make([]Point, len(axis.Values))
	for i := range s.Rows {
		inLine := s.Plan.inLine(i, reference, a)
		if inLine || s.Plan.Mode != OneAtATime {
			points[s.Plan.levels[i][a]].add(&s.Rows[i], inLine)
		}
	}
	for v := range points {
		points[v].Value = axis.Values[v]
		if points[v].Compliant < points[v].Variants {
			points[v].Highest = nil
		}
	}
	if axis.Numeric {
		slices.SortStableFunc(points, func(p, q Point) int { return cmp.Compare(p.Value.Number, q.Value.Number) })
	}
	return points
}

func (p *Point) add(row *Row, inLine bool) {
	if p.Variants++; inLine {
		p.Held = row
	}
	cost := row.CompliantCost()
	if cost == nil {
		return
	}
	p.Compliant++
	if p.Lowest == nil || *cost < *p.Lowest {
		p.Lowest = cost
	}
	if p.Highest == nil || *cost > *p.Highest {
		p.Highest = cost
	}
}
