package reports_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"pipefit/internal/netgen"
	"pipefit/internal/result"
	"pipefit/internal/resulttest"
	"pipefit/internal/scenariotest"
	"pipefit/internal/testenv"
	"pipefit/pipeline"
	"pipefit/reports"
)

func run(tb testing.TB, scenario string, settings ...string) *result.Result {
	tb.Helper()
	outcome, err := pipeline.Run(tb.Context(), scenario, pipeline.Options{Out: tb.TempDir(), Settings: append(settings, "effort=0")})
	if err != nil {
		tb.Fatal(err)
	}
	return outcome.Result
}

func example(tb testing.TB, name string) string {
	tb.Helper()
	return filepath.Join(testenv.Root(tb), "scenarios", "examples", name+".yaml")
}

func shown(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func asJSON(t *testing.T, r *result.Result) string {
	t.Helper()
	return shown(t, func(w io.Writer) error { return reports.JSON(w, r) })
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestJSONReadsBackWithAnElementALine(t *testing.T) {
	for _, r := range []*result.Result{resulttest.Awkward(), run(t, example(t, "fire"), "design=split")} {
		text := asJSON(t, r)
		var back result.Result
		if err := json.Unmarshal([]byte(text), &back); err != nil {
			t.Fatal(err)
		}
		if difference := cmp.Diff(r, &back, cmpopts.IgnoreFields(back, "Map"), cmpopts.EquateEmpty()); difference != "" {
			t.Error(difference)
		}
		_, rest, _ := strings.Cut(text, "\n  \"nodes\": [\n")
		list, _, _ := strings.Cut(rest, "\n  ]")
		lines := strings.Split(list, "\n")
		if len(lines) != len(r.Nodes) {
			t.Fatalf("%d lines for %d nodes", len(lines), len(r.Nodes))
		}
		for i, line := range lines {
			var node result.Node
			if err := json.Unmarshal([]byte(strings.TrimSuffix(line, ",")), &node); err != nil || node.ID != r.Nodes[i].ID {
				t.Errorf("the line of %s is %s: %v", r.Nodes[i].ID, line, err)
			}
		}
	}
}

func check(loading, limit, unit, element string, value, bound, margin float64) result.Check {
	return result.Check{Loading: loading, Limit: limit, Unit: unit, After: &result.Governing{Element: element, Value: value, Bound: bound, Margin: margin}}
}

func TestTerminalSumsUpADesign(t *testing.T) {
	r := resulttest.Grid(3)
	r.Pipes[0].Changed, r.Pipes[1].Action = false, "reline"
	r.Compliance = []result.Check{
		check("peak", result.MaxVelocity, "m/s", "P1", 1.2, 2, 0.8),
		check("peak", result.MinPressure, "m", "J\x1b[2J", 20.0004, 20, 0.0004),
		check("night", result.MinPressure, "m", "J4", 21, 20, 1),
		check("", result.PipeBreaks, "breaks a year", "P2", 0.285, 0.3, 0.015),
		check("peak", result.MaxPressure, "m", "J7", 40, 80, 40),
	}
	wantText(t, shown(t, func(w io.Writer) error { return reports.Terminal(w, r, []string{"out/a.xlsx", "out/a.json"}) }), `Synthetic grid: compliant
Verdict    The design meets every limit.
Cost       The design costs 90,000 USD, a saving of 30,000 USD (25.0%).
Design     12 pipes: 10 resized, 1 as drawn and 1 relined.
Tightest   Minimum pressure at J\x1b[2J (peak): 20.00040 against 20 m, margin 0.00040
           Breaks of one pipe at P2: 0.285 against 0.3 breaks a year, margin 0.015
           Maximum velocity at P1 (peak): 1.20 against 2 m/s, margin 0.80
Files      out/a.xlsx
           out/a.json
`)
}

func TestTerminalSaysWhereADesignFails(t *testing.T) {
	r := resulttest.Awkward()
	r.Name, r.StoppedEarly, r.Cost.Sentence = "Town", true, "It costs 5 USD."
	for i := range 6 {
		r.Violations = append(r.Violations, result.Breach{Loading: "fire", Limit: result.MaxVelocity, Text: fmt.Sprint("Breach ", i, ".")})
	}
	wantText(t, shown(t, func(w io.Writer) error { return reports.Terminal(w, r, nil) }), `Town: NOT COMPLIANT (stopped early)
Verdict    No compliant design was found.
Cost       It costs 5 USD.
Design     24 pipes: 22 resized, 1 replaced and 1 given a parallel. T is raised by 2.50 m.
Fails      =1+1 has 17.90 m in fire, 2.10 m short of 20 m.
           P5 runs at 2.40 m/s in fire, 0.40 m/s over 2 m/s.
           Breach 0.
           Breach 1.
           Breach 2.
           And 3 more, in the workbook and the JSON.
Why        =1+1 reaches 17.9 m at best in fire; it needs 20.
`)
}

func TestSimulationTables(t *testing.T) {
	s := &result.Simulation{
		Nodes:  []result.SimulatedNode{{ID: "Gombé", Head: 1234.5, Pressure: 20, Demand: 0.01234}},
		Links:  []result.SimulatedLink{{ID: "007", Flow: -0.01234, Velocity: 1}},
		Labels: result.Labels{Length: "m", Pressure: "m", Flow: "m³/s", Velocity: "m/s"},
	}
	wantText(t, shown(t, func(w io.Writer) error { return reports.Simulation(w, s) }), `Node   Head (m)  Pressure (m)  Demand (m³/s)
Gombé  1,234.50         20.00         0.0123

Link  Flow (m³/s)  Velocity (m/s)
007       -0.0123            1.00
`)
}

const streets = `
catalogue:
  - {diameter: 100, cost: 30, breaks: 0.5}
  - {diameter: 150, cost: 50, breaks: 0.4}
  - {diameter: 250, cost: 100, breaks: 0.3}
  - {diameter: 500, cost: 300, breaks: 0.2}
  - {diameter: 1000, cost: 900, breaks: 0.1}
limits: {pressure: {min: 20}}
`

// BenchmarkReports times each report of generated street networks.
func BenchmarkReports(b *testing.B) {
	for _, pipes := range []int{50, 450, 4000, 20000} {
		b.Run(fmt.Sprint(pipes, " pipes"), func(b *testing.B) {
			r := run(b, scenariotest.Write(b, streets, string(netgen.Streets(pipes, 1))))
			for _, report := range []struct {
				name  string
				write func(io.Writer, *result.Result) error
			}{{"workbook", reports.Workbook}, {"JSON", reports.JSON}, {"page", reports.Page}} {
				b.Run(report.name, func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if err := report.write(new(bytes.Buffer), r); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		})
	}
}
