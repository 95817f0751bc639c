package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"
)

func allSettings(p *Plan) []string {
	var all []string
	for i := range p.Len() {
		all = append(all, strings.Join(p.Settings(i), " "))
	}
	return all
}

// span is a key that is sampled from 0 to 100.
func span(name string) Key {
	return Key{Key: name, At: func(share float64) string { return fmt.Sprintf("%.4f", 100*share) }}
}

func TestVariantsAndTheirOrder(t *testing.T) {
	keys := []Key{{Key: "a", Values: []string{"1", "2.0"}, Base: "2"}, {Key: "b", Values: []string{"5", "9"}, Base: "7"}}
	for mode, want := range map[string][]string{
		Grid:       {"a=1 b=5", "a=1 b=9", "a=2.0 b=5", "a=2.0 b=9"},
		OneAtATime: {"", "a=1", "b=5", "b=9"},
	} {
		if diff := cmp.Diff(want, allSettings(NewPlan(mode, keys, 0, 1))); diff != "" {
			t.Errorf("%s:\n%s", mode, diff)
		}
	}
	if got := NewPlan(OneAtATime, keys, 0, 1).Axes[1].Describe(); got != "5; 7; 9" {
		t.Errorf("with the scenario's own, b takes %s", got)
	}
}

func TestLatinHypercube(t *testing.T) {
	keys := []Key{span("a"), span("b"), span("c")}
	for _, n := range []int{1, 2, 20, 101} {
		p := NewPlan(Sample, keys, n, 1)
		columns := make([][]float64, len(keys))
		for a := range keys {
			for i := range p.Len() {
				columns[a] = append(columns[a], p.Value(i, a).Number)
			}
			for stratum, value := range slices.Sorted(slices.Values(columns[a])) {
				if int(value/100*float64(n)) != stratum || p.Len() != n {
					t.Fatalf("%d samples: stratum %d of key %d holds %v", n, stratum, a, value)
				}
			}
			for _, other := range columns[:a] {
				if r := stat.Correlation(columns[a], other, nil); n >= 20 && math.Abs(r) > 0.15 {
					t.Errorf("%d samples: key %d has a correlation of %.2f with another", n, a, r)
				}
			}
		}
	}
	sample := func(seed uint64) []string { return allSettings(NewPlan(Sample, keys, 20, seed)) }
	if first := sample(1); !slices.Equal(first, sample(1)) || slices.Equal(first, sample(2)) {
		t.Error("the sample does not go by its seed")
	}
}

func TestOnlyPlainFiguresAreNumbers(t *testing.T) {
	for text, want := range map[string]bool{
		"15": true, "-0.5": true, "2 bar": true, "'320 m3/h'": true, "-5m": true, "-.5": true, "10 per ft": true, "1 %": true, "30 EUR": true,
		"-2 A1": false, "-1 cmd|x!A0": false, "2a": false,
		"007": false, "1E5": false, "null": false, "=1+1": false, "-1 +cmd": false, "12345678901234567890": false, "": false,
	} {
		if got := (Key{}).parseValue(text).IsFigure(); got != want {
			t.Errorf("%q: %v", text, got)
		}
	}
}

func TestBareNumbersAreInTheKeysUnit(t *testing.T) {
	p := NewPlan(OneAtATime, []Key{{Key: "a", Values: []string{"15m", "20 metres", "25"}, Base: "20", Unit: "m"}}, 0, 1)
	if a := p.Axes[0]; !a.Numeric || a.Unit != "m" || !slices.Equal(allSettings(p), []string{"", "a=15m", "a=25"}) {
		t.Errorf("%+v gives %q", a, allSettings(p))
	}
}

func TestLongValuesHaveShortNames(t *testing.T) {
	own, other := "["+strings.Repeat("own, ", 20)+"]", "["+strings.Repeat("other, ", 20)+"]"
	p := NewPlan(OneAtATime, []Key{{Key: "a", Values: []string{other, "null"}, Base: own}}, 0, 1)
	want := []string{"the scenario's own; value 2: " + other + "; none", "variant 2 (a=value 2)", "a=" + other}
	if diff := cmp.Diff(want, []string{p.Axes[0].Describe(), p.Describe(1), p.Settings(1)[0]}); diff != "" {
		t.Error(diff)
	}
}
