package spec

import (
	"fmt"
	"reflect"
	"strings"

	"pipefit/internal/nearest"
	"pipefit/internal/yamldoc"
)

// Mark is the place at which a value was given.
type Mark struct {
	Node *yamldoc.Node // nil where the key is absent
	// Faulty marks a value that was reported, so that nothing more is said of it.
	Faulty bool
}

// Given reports whether the key is there, be it null.
func (m Mark) Given() bool { return m.Node != nil }

// Set reports whether the key is there and is not null.
func (m Mark) Set() bool { return m.Node != nil && m.Node.Kind != yamldoc.Null }

// Usable reports whether the key has a value with no fault.
func (m Mark) Usable() bool { return m.Set() && !m.Faulty }

func (m *Mark) mark() *Mark { return m }

// The kinds of type in the format.
type (
	// value is any of them. One that is nothing more is a map of fixed keys.
	value interface{ mark() *Mark }
	// leaf is read from one scalar.
	leaf interface {
		parse(r *reader, f *field, n *yamldoc.Node)
	}
	// shaped is read from a node of its own shape.
	shaped interface {
		read(r *reader, f *field, n *yamldoc.Node)
	}
	// collection is a list, or a map whose keys are the user's.
	collection interface{ entryType() reflect.Type }
	// checked is a map whose keys must agree with one another.
	checked interface{ check(r *reader) }
)

// decode fills v from n, which may be nil. It also rewrites n so that it means
// the same when it stands in the scenario's own file.
func (r *reader) decode(v value, f *field, n *yamldoc.Node) {
	scalar, isLeaf := v.(leaf)
	if n != nil && n.Kind == yamldoc.Blank {
		if isLeaf {
			r.refuse(v, n, f.key+" has no value", "Give it one, remove the key, or write null to lift it.")
			return
		}
		n = nil
	}
	v.mark().Node = n
	own, isShaped := v.(shaped)
	switch {
	case isShaped && n != nil && (n.Kind != yamldoc.Null || f.required): // null may be an ID
		own.read(r, f, n)
	case !v.mark().Set():
		r.decodeAbsent(v, f, n)
	case isLeaf && n.Kind != yamldoc.Scalar:
		r.refuse(v, n, fmt.Sprintf("%s takes one value, not %s", f.key, describe(n)),
			"Give a single value, in quotes if it holds a colon or brackets.")
	case isLeaf:
		scalar.parse(r, f, n)
	default:
		r.decodeMap(v, f, n)
	}
}

// decodeAbsent gives v its defaults. A null on a map lifts every key in it.
func (r *reader) decodeAbsent(v value, f *field, null *yamldoc.Node) {
	if scalar, ok := v.(leaf); ok && f.byDefault != "" {
		scalar.parse(r, f, &yamldoc.Node{Text: f.byDefault, Source: &yamldoc.Source{}})
	}
	fields := fieldsOf(f.holds)
	for i := range fields {
		r.decode(member(v, &fields[i]), &fields[i], null)
	}
}

func member(v value, f *field) value {
	return reflect.ValueOf(v).Elem().Field(f.index).Addr().Interface().(value)
}

func (r *reader) decodeMap(v value, f *field, n *yamldoc.Node) {
	fields := fieldsOf(f.holds)
	if n.Kind != yamldoc.Map {
		r.decodeAbsent(v, f, nil)
		r.refuse(v, n, fmt.Sprintf("%s takes a map of keys, not %s", f.key, describe(n)),
			fmt.Sprintf("Its keys are %s, each with a colon and a space after it.", series(keysOf(fields), "and")))
		return
	}
	given := r.matchKeys(v, fields, n)
	for i := range fields {
		key := &fields[i]
		m := member(v, key)
		r.decode(m, key, given[key.index])
		if key.required && !m.mark().Given() && !v.mark().Faulty {
			r.add(n.Fault(fmt.Sprintf("%s has no %s", f.key, key.key), fmt.Sprintf("Add %s. %s", key.key, key.doc)))
		}
		if _, isLeaf := m.(leaf); key.required && isLeaf && m.mark().Given() && !m.mark().Set() {
			r.refuse(m, m.mark().Node, key.key+" cannot be null", "Give it a value. "+key.doc)
		}
	}
	if c, ok := v.(checked); ok {
		c.check(r)
	}
}

// matchKeys returns a map's values by field index, and reports unknown keys. A
// misspelt key is then read as the one meant, so that the faults beneath it are
// found and none is reported for its absence.
func (r *reader) matchKeys(v value, fields []field, n *yamldoc.Node) []*yamldoc.Node {
	given := make([]*yamldoc.Node, fields[len(fields)-1].index+1)
	for i, p := range n.Pairs {
		if f := fieldNamed(fields, p.Key.Text); f != nil {
			given[f.index] = p.Value
			continue
		}
		if cause, remedy := strayKey(n.Pairs[:i+1]); cause != "" {
			r.add(p.Key.Fault(cause, remedy))
			v.mark().Faulty = true
			continue
		}
		meant, remedy := suggestKey(p.Key.Text, fields)
		r.add(p.Key.Fault(fmt.Sprintf("unknown key %q", p.Key.Text), remedy))
		if meant != nil && given[meant.index] == nil {
			given[meant.index] = p.Value
		}
	}
	return given
}

// strayKey explains the last of some pairs, if it is a key only by a slip of punctuation.
func strayKey(pairs []yamldoc.Pair) (cause, remedy string) {
	last := pairs[len(pairs)-1]
	text := last.Key.Text
	if last.Value.Kind != yamldoc.Blank || text == "" {
		return "", ""
	}
	if key, rest, found := strings.Cut(text, ":"); found {
		return "a colon needs a space after it", fmt.Sprintf("Write %s: %s.", key, rest)
	}
	if len(pairs) > 1 && text[0] >= '0' && text[0] <= '9' {
		return fmt.Sprintf("a comma ends the value before %q", text), numberRemedy
	}
	return "", ""
}

const numberRemedy = "Write numbers with a decimal point and no separator of thousands, as in 1250.5."

// synonyms are words that people use for a key, too far from it to be a slip.
var synonyms = map[string]string{
	"minimum": "min", "maximum": "max", "price": "cost", "bore": "diameter", "title": "name",
	"id": "select", "ids": "select", "headloss": "gradient", "inp": "network", "class": "max_pressure",
}

// suggestKey returns the key that was likely meant, if any, and the remedy.
func suggestKey(key string, fields []field) (*field, string) {
	near, likely := nearest.Word(key, keysOf(fields))
	if fieldNamed(fields, synonyms[key]) != nil {
		near, likely = synonyms[key], true
	}
	if likely {
		return fieldNamed(fields, near), fmt.Sprintf("Did you mean %q?", near)
	}
	keys := "The keys here are " + series(keysOf(fields), "and") + "."
	first, _, dotted := strings.Cut(key, ".")
	switch home, known := homeOf(key); {
	case known && home == "":
		return nil, "It belongs at the top level, with no indent. " + keys
	case known:
		return nil, fmt.Sprintf("It belongs under %s. %s", home, keys)
	case dotted && fieldNamed(fields, first) != nil:
		return nil, "In a file, nest the keys in place of the dots, as in pressure: {min: 20}."
	case near == "":
		return nil, keys
	}
	return nil, fmt.Sprintf("The nearest is %q. %s", near, keys)
}

func describe(n *yamldoc.Node) string {
	switch n.Kind {
	case yamldoc.List:
		return "a list"
	case yamldoc.Map:
		return "a map"
	case yamldoc.Scalar:
		return fmt.Sprintf("%.40q", n.Text)
	}
	return "nothing"
}

// refuse reports a fault in a value, and marks it.
func (r *reader) refuse(v value, n *yamldoc.Node, cause, remedy string) {
	*v.mark() = Mark{Node: n, Faulty: true}
	r.add(n.Fault(cause, remedy))
}

// order checks that a minimum is not above its maximum.
func (r *reader) order(what string, least, most *Amount) {
	if least.Usable() && most.Usable() && least.Value > most.Value {
		r.refuse(least, least.Node,
			fmt.Sprintf("the minimum %s, %s, is above the maximum, %s", what, least.Node.Text, most.Node.Text),
			fmt.Sprintf("Lower it, or raise the maximum (%s).", most.Node.Where(least.Node)))
	}
}

func (p *Pressure) check(r *reader) { r.order("pressure", &p.Min, &p.Max) }
func (v *Velocity) check(r *reader) { r.order("velocity", &v.Min, &v.Max) }
func (s *Sizes) check(r *reader)    { r.order("bore", &s.Min, &s.Max) }

func (l *Loading) check(r *reader) {
	for _, rule := range l.Limits.Pipes.Items {
		if rule.MaxBreaks.Set() {
			r.add(rule.MaxBreaks.Node.Fault("breaks do not depend on the loading",
				"Move max_breaks to the scenario's own limits.pipes."))
		}
	}
}

// maxLoadings is the most loadings in a scenario. A fire is one, however many its nodes.
const maxLoadings = 1000

func (s *Scenario) check(r *reader) {
	switch loadings := &s.Loadings; {
	case loadings.Usable() && len(loadings.Items) == 0:
		r.refuse(loadings, loadings.Node, "loadings is empty", "List at least one, or remove the key for a single loading named base.")
	case len(loadings.Items) > maxLoadings:
		r.refuse(loadings, loadings.Node, fmt.Sprintf("there are more than %d loadings", maxLoadings),
			"One loading with fire: {select: ...} tries any number of junctions in turn.")
		loadings.Items = nil
	}
	first := make(map[string]*yamldoc.Node)
	for i := range s.Loadings.Items {
		l := &s.Loadings.Items[i]
		at := l.Name.Node
		if strings.TrimSpace(l.Name.Value) == "" {
			l.Name.Value, at = fmt.Sprintf("loading %d", i+1), l.Node
		}
		if earlier, repeated := first[strings.ToLower(l.Name.Value)]; repeated {
			r.add(at.Fault(fmt.Sprintf("two loadings are named %q", l.Name.Value),
				fmt.Sprintf("Rename this one, or the other (%s).", earlier.Where(at))))
		}
		first[strings.ToLower(l.Name.Value)] = at
	}
}
