package reports

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"pipefit/internal/result"
	"pipefit/internal/words"
	"pipefit/internal/workbook"
)

// How many entries of each list the terminal shows; the files have them all.
const (
	marginsShown    = 3
	violationsShown = 5
	warningsShown   = 3
)

// Terminal sums a result up in about a dozen lines: the verdict, the saving,
// the tightest margins and the files written. For a design that does not comply
// it says instead which limits fail, where, by how much, and why.
func Terminal(w io.Writer, r *result.Result, files []string) error {
	var t text
	verdict := "compliant"
	if !r.Compliant {
		verdict = "NOT COMPLIANT"
	}
	if r.StoppedEarly {
		verdict += " (stopped early)"
	}
	t.line(r.Name, ": ", verdict)
	t.section("Verdict", r.Verdict)
	t.section("Cost", r.Cost.Sentence+provedOnly(r.Cost))
	t.section("Design", describeWork(r))
	if r.Compliant {
		t.section("Tightest", tightest(r.Compliance)...)
	} else {
		t.section("Fails", failures(r.Violations)...)
		t.section("Why", r.Diagnosis...)
	}
	t.section("Warnings", warnings(r.Warnings)...)
	label := "Files      "
	for _, file := range files {
		t.line(label, file)
		label = strings.Repeat(" ", len(label))
	}
	return t.writeTo(w)
}

func provedOnly(c result.Cost) string {
	if c.Optimal {
		return " " + c.Proof
	}
	return ""
}

// describeWork counts the pipes by what is done to them.
func describeWork(r *result.Result) string {
	counts := map[string]int{}
	for i := range r.Pipes {
		p := &r.Pipes[i]
		if p.Action == "new" && !p.Changed {
			counts["as drawn"]++
		} else {
			counts[p.Action]++
		}
	}
	var parts []string
	for _, kind := range [][2]string{
		{"new", "resized"}, {"as drawn", "as drawn"}, {"replace", "replaced"},
		{"parallel", "given a parallel"}, {"reline", "relined"}, {"keep", "kept"},
	} {
		if n := counts[kind[0]]; n > 0 {
			parts = append(parts, words.Number(float64(n), 0)+" "+kind[1])
		}
	}
	sentence := words.Count(len(r.Pipes), "pipe") + ": " + words.List(parts, len(parts)) + "."
	for _, s := range r.Sources {
		if s.Raise > 0 {
			sentence += fmt.Sprintf(" %s is raised by %s %s.", s.ID, words.Small(s.Raise, 2), r.Labels.Length)
		}
	}
	return sentence
}

// tightest words each limit's tightest check, those with the least margin for
// the size of their bound first.
func tightest(checks []result.Check) []string {
	binding := slices.DeleteFunc(slices.Clone(checks), func(c result.Check) bool { return c.Advisory || c.After == nil })
	share := func(c result.Check) float64 { return c.After.Margin / cmp.Or(math.Abs(c.After.Bound), 1) }
	slices.SortStableFunc(binding, func(a, b result.Check) int { return cmp.Compare(share(a), share(b)) })
	type kind struct {
		limit string
		fire  bool
	}
	seen := map[kind]bool{}
	var lines []string
	for _, c := range binding {
		g := c.After
		if k := (kind{c.Limit, g.FireAt != ""}); !seen[k] && len(lines) < marginsShown {
			seen[k] = true
			decimals := words.Decimals(g.Margin/10, result.Decimals) // two figures of the margin
			lines = append(lines, fmt.Sprintf("%s%s: %s against %s, margin %s", result.Title(c.Limit), place(c),
				words.Number(g.Value, decimals), words.WithUnit(words.Short(g.Bound, decimals), c.Unit), words.Number(g.Margin, decimals)))
		}
	}
	return lines
}

// place says where and in which case a check is tightest.
func place(c result.Check) string {
	var where string
	if c.After.Element != "" {
		where = " at " + c.After.Element
	}
	switch {
	case c.After.FireAt != "":
		where += " (" + c.Loading + " at " + c.After.FireAt + ")"
	case c.Loading != "":
		where += " (" + c.Loading + ")"
	}
	return where
}

func failures(violations []result.Breach) []string {
	var lines []string
	for _, v := range workbook.Worst(violations, violationsShown) {
		lines = append(lines, v.Text)
	}
	return withRest(lines, len(violations))
}

func warnings(all []result.Warning) []string {
	var lines []string
	for _, warning := range all[:min(len(all), warningsShown)] {
		lines = append(lines, warning.Text)
	}
	return withRest(lines, len(all))
}

func withRest(shown []string, total int) []string {
	if rest := total - len(shown); rest > 0 {
		return append(shown, "And "+words.Number(float64(rest), 0)+" more, in the workbook and the JSON.")
	}
	return shown
}
