// Package sweep holds what a sweep stands on: the list of its variants, their
// records on disk, the carrying of designs from one variant to another, and
// the figures that sum the variants up.
package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The modes of a sweep, as a scenario spells them.
const (
	Grid       = "grid"
	OneAtATime = "one-at-a-time"
	Sample     = "sample"
)

// Key is one key to vary. Its values are YAML, one line each.
type Key struct {
	Key    string
	Values []string // none for a range that is sampled
	Base   string   // the scenario's own value; empty if it has none
	Unit   string   // of its bare numbers, if they have one
	// At returns the value at a share of the way through the range or list.
	At func(share float64) string
}

// Plan lists a sweep's variants, in an order that depends on the scenario alone.
type Plan struct {
	Mode string
	Axes []Axis

	levels [][]int // by variant and axis: a place in the axis's Values
}

// Axis is one varied key, with every value that it takes.
type Axis struct {
	Key    string
	Values []Value
	// Numeric says that all the values are numbers in one Unit, which is empty
	// for a key that has none.
	Numeric bool
	Unit    string
	// Continuous says that the values were drawn from a range.
	Continuous bool

	home int // the value that is the scenario's own, or is nearest it
}

// NewPlan lists the variants. The seed and the number of samples matter only
// in the mode Sample.
func NewPlan(mode string, keys []Key, samples int, seed uint64) *Plan {
	p := &Plan{Mode: mode}
	switch mode {
	case Sample:
		p.sample(keys, samples, seed)
	case OneAtATime:
		p.oneAtATime(keys)
	default:
		p.grid(keys)
	}
	return p
}

// grid takes every combination, the last key changing fastest.
func (p *Plan) grid(keys []Key) {
	p.levels = [][]int{nil}
	for _, key := range keys {
		p.Axes = append(p.Axes, newAxis(key, key.Values))
		var longer [][]int
		for _, levels := range p.levels {
			for v := range key.Values {
				longer = append(longer, append(slices.Clone(levels), v))
			}
		}
		p.levels = longer
	}
}

// oneAtATime starts with the scenario as it stands, then gives each key in turn
// each of its other values.
func (p *Plan) oneAtATime(keys []Key) {
	var home []int
	for _, key := range keys {
		values, base := key.Values, key.parseValue(key.Base)
		if !slices.ContainsFunc(values, func(v string) bool { return key.parseValue(v).equal(base) }) {
			at := 0
			for at < len(values) && key.parseValue(values[at]).below(base) {
				at++
			}
			values = slices.Insert(slices.Clone(values), at, key.Base)
		}
		axis := newAxis(key, values)
		p.Axes, home = append(p.Axes, axis), append(home, axis.home)
	}
	p.levels = [][]int{home}
	for a, axis := range p.Axes {
		for v := range axis.Values {
			if v != axis.home {
				levels := slices.Clone(home)
				levels[a] = v
				p.levels = append(p.levels, levels)
			}
		}
	}
}

// sample gives each variant the middle of one stratum of each key.
func (p *Plan) sample(keys []Key, n int, seed uint64) {
	p.levels = make([][]int, n)
	for k, strata := range latinHypercube(len(keys), n, seed) {
		var values []string
		levelOf := make([]int, n)
		for s := range n {
			value := keys[k].At((float64(s) + 0.5) / float64(n))
			if s == 0 || value != values[len(values)-1] {
				values = append(values, value)
			}
			levelOf[s] = len(values) - 1
		}
		for i, s := range strata {
			p.levels[i] = append(p.levels[i], levelOf[s])
		}
		axis := newAxis(keys[k], values)
		axis.Continuous = len(keys[k].Values) == 0
		p.Axes = append(p.Axes, axis)
	}
}

// A value longer than longestLabel, such as a whole catalogue, goes by its
// place among the key's values or, if it is the scenario's, by ownAlias.
const (
	longestLabel = 60
	ownAlias     = "the scenario's own"
)

func newAxis(key Key, values []string) Axis {
	axis := Axis{Key: key.Key, Numeric: true, Unit: key.parseValue(values[0]).unit}
	base, nearest := key.parseValue(key.Base), math.Inf(1)
	for v, text := range values {
		value := key.parseValue(text)
		if len(value.Text) > longestLabel {
			if value.alias = fmt.Sprintf("value %d", v+1); value.equal(base) {
				value.alias = ownAlias
			}
		}
		axis.Values = append(axis.Values, value)
		axis.Numeric = axis.Numeric && value.numeric && value.unit == axis.Unit
		if gap := value.distance(base); gap < nearest {
			axis.home, nearest = v, gap
		}
	}
	if !axis.Numeric {
		axis.Unit = ""
	}
	return axis
}

// Range returns the least and the greatest value of an axis that is Numeric.
func (a *Axis) Range() (least, greatest float64) {
	byNumber := func(v, w Value) int { return cmp.Compare(v.Number, w.Number) }
	return slices.MinFunc(a.Values, byNumber).Number, slices.MaxFunc(a.Values, byNumber).Number
}

// Len returns the number of variants.
func (p *Plan) Len() int { return len(p.levels) }

// ID returns what people call a variant: its place, from 1.
func ID(variant int) int { return variant + 1 }

// Find returns the variant that an ID names.
func (p *Plan) Find(id string) (variant int, ok bool) {
	n, err := strconv.Atoi(id)
	return n - 1, err == nil && n >= 1 && n <= p.Len()
}

// Value returns a variant's value of one key.
func (p *Plan) Value(variant, axis int) Value {
	return p.Axes[axis].Values[p.levels[variant][axis]]
}

// Settings returns what turns the scenario into a variant, each as KEY=VALUE.
func (p *Plan) Settings(variant int) []string {
	return p.settings(variant, func(v Value) string { return v.yaml })
}

// Describe names a variant with its settings, as in "variant 3 (seed=2)".
func (p *Plan) Describe(variant int) string {
	settings := p.settings(variant, func(v Value) string { return cmp.Or(v.alias, v.yaml) })
	return fmt.Sprintf("variant %d (%s)", ID(variant), cmp.Or(strings.Join(settings, ", "), "the scenario as it stands"))
}

func (p *Plan) settings(variant int, write func(Value) string) []string {
	var settings []string
	for a, axis := range p.Axes {
		if p.Mode != OneAtATime || p.levels[variant][a] != axis.home {
			settings = append(settings, axis.Key+"="+write(p.Value(variant, a)))
		}
	}
	return settings
}
