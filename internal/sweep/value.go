package sweep

import (
	"math"
	"regexp"
	"strconv"

	"gopkg.in/yaml.v3"
)

// Value is one value of a varied key.
type Value struct {
	// Text is the value as typed, less any quotes around it.
	Text string
	// Number is the figure in Text, on an axis that is Numeric.
	Number float64

	yaml    string
	unit    string
	numeric bool
}

// figure matches a number with any unit after a space. It takes only what a
// spreadsheet would show unchanged in value and meaning: 007, 1E5 and a
// twenty-digit serial number stay text.
var figure = regexp.MustCompile(`^(-?(?:0|[1-9]\d{0,14})(?:\.\d+)?)(?: +([a-zA-Z]\S*))?$`)

func parseValue(text string) Value {
	v := Value{Text: text, yaml: text}
	var document yaml.Node
	if yaml.Unmarshal([]byte(text), &document) == nil && len(document.Content) == 1 {
		if node := document.Content[0]; node.Kind == yaml.ScalarNode {
			v.Text = node.Value
		}
	}
	if match := figure.FindStringSubmatch(v.Text); match != nil {
		v.Number, _ = strconv.ParseFloat(match[1], 64) // the pattern admits only numbers
		v.numeric, v.unit = true, match[2]
	}
	return v
}

// distance is infinite between unequal values that are not figures in one unit.
func (v Value) distance(w Value) float64 {
	switch {
	case v.Text == w.Text:
		return 0
	case v.numeric && w.numeric && v.unit == w.unit:
		return math.Abs(v.Number - w.Number)
	}
	return math.Inf(1)
}

func (v Value) equal(w Value) bool { return v.distance(w) == 0 }

func (v Value) below(w Value) bool {
	return v.numeric && w.numeric && v.unit == w.unit && v.Number < w.Number
}

// IsFigure reports whether the value is a number, with or without a unit.
func (v Value) IsFigure() bool { return v.numeric }

// Label names the value for people, even where the scenario gives none.
func (v Value) Label() string {
	if v.yaml == "" {
		return "not set"
	}
	return v.Text
}
