package workbook

import (
	"slices"

	"pipefit/internal/result"
	"pipefit/internal/sheet"
	"pipefit/internal/stats"
	"pipefit/internal/words"
)

type nodeField = field[result.Node]

// nodes adds the junctions' sheet that goes with Before or After.
func (r *report) nodes(s side) {
	page := sheet.Landscape
	if r.oneCase() {
		page = sheet.Portrait
	}
	out := r.open(s.String()+" nodes", page, "Every junction "+s.description()+", with its pressure and its limits.")
	out.Title(s.String()+": junctions "+s.description(), when(r.oneCase(), "All values are in the only loading, "+quote(r.baseCase())+"."))
	out.Table(mainTable(r.Nodes, slices.Concat(
		r.nodeIdentity(), r.nodePressures(s),
		[]nodeField{isolation(s).value("Chance of isolation"), isolation(s).bound("Maximum chance"), r.nodeStatus("Status", s)},
	)...))
}

func (r *report) nodeIdentity() []nodeField {
	return []nodeField{
		text("Junction", func(n *result.Node) string { return n.ID }),
		number("Elevation", r.Labels.Length, shown, func(n *result.Node) float64 { return n.Elevation }),
	}
}

func (r *report) lowest(s side) limited[result.Node] {
	return limited[result.Node]{r.Labels.Pressure, result.Decimals, func(n *result.Node) *result.Held { return s.node(n).MinPressure }}
}

func isolation(s side) limited[result.Node] {
	return limited[result.Node]{"in a year", limitDecimals(result.Isolation), func(n *result.Node) *result.Held { return s.node(n).Isolation }}
}

func (r *report) nodePressures(s side) []nodeField {
	demand := maybe("Demand", r.Labels.Flow, shown, func(n *result.Node) *float64 { return n.Demand })
	head := maybe("Head", r.Labels.Length, shown, func(n *result.Node) *float64 { return s.node(n).Head })
	pressure := func(n *result.Node) *float64 { return s.node(n).Pressure }
	lowest := r.lowest(s)
	highest := limited[result.Node]{r.Labels.Pressure, result.Decimals, func(n *result.Node) *result.Held { return s.node(n).MaxPressure }}
	if !r.oneCase() {
		return slices.Concat(
			group("In "+quote(r.baseCase()), demand, head, tested("Pressure", r.Labels.Pressure, pressure)),
			lowest.columns("Lowest pressure"), highest.columns("Highest pressure"),
		)
	}
	either := limited[result.Node]{r.Labels.Pressure, result.Decimals, func(n *result.Node) *result.Held {
		if h := highest.held(n); h != nil && h.Breached {
			return h
		}
		return lowest.held(n)
	}}
	return []nodeField{demand, head, either.tested("Pressure", pressure), lowest.bound("Minimum pressure"), highest.bound("Maximum pressure")}
}

func (r *report) nodeStatus(title string, s side) nodeField {
	// A junction that one loading cuts off may keep its limits in all the others.
	dry := map[string]*result.Held{}
	for _, v := range r.Violations {
		if s == after && v.Limit == result.Supply {
			dry[v.Element] = &result.Held{Breached: true}
		}
	}
	solved := pick(s, r.Before, r.After).Solved
	return column(title, "", "", func(n *result.Node) sheet.Cell {
		state := s.node(n)
		switch {
		case state.MinPressure == nil && !solved:
			return unsolved
		case state.MinPressure == nil && dry[n.ID] == nil:
			return sheet.Text("Cut off").With(sheet.Caution)
		}
		return status(
			finding{"no supply", dry[n.ID]}, finding{"low pressure", state.MinPressure},
			finding{"high pressure", state.MaxPressure}, finding{"isolation", state.Isolation},
		)
	})
}

// nodeChanges adds the junctions whose pressure changes by enough to show.
func (r *report) nodeChanges() {
	changed := pointers(r.Nodes, func(n *result.Node) bool {
		low, now := n.Before.MinPressure, n.After.MinPressure
		return change(n.Before.Pressure, n.After.Pressure) != 0 ||
			low != nil && now != nil && (change(&low.Value, &now.Value) != 0 || low.Breached != now.Breached)
	})
	if changed == nil {
		return
	}
	out := r.open("Node changes", sheet.Landscape, "Only the junctions whose pressure changes, before and after.")
	out.Title("Changes at junctions", sentences(
		"The pressure changes at "+count(len(changed))+" of "+words.Count(len(r.Nodes), "junction")+".",
		when(r.oneCase(), "All values are in the only loading, "+quote(r.baseCase())+"."),
	))
	rise := maybe("Change", r.Labels.Pressure, sheet.Signed(result.Decimals), func(n *result.Node) *float64 {
		return new(change(n.Before.Pressure, n.After.Pressure))
	})
	pressures := group("Pressure", append(compared(r, "", r.lowest), rise)...)
	if !r.oneCase() {
		pressures = append(group("Pressure in "+quote(r.baseCase()),
			tested("Before", r.Labels.Pressure, func(n *result.Node) *float64 { return n.Before.Pressure }),
			tested("After", r.Labels.Pressure, func(n *result.Node) *float64 { return n.After.Pressure }),
			rise,
		), compared(r, "Lowest pressure", r.lowest)...)
	}
	out.Table(tableOf(changed, r.nodeIdentity(), pressures, group("Status", r.nodeStatus("Before", before), r.nodeStatus("After", after))))
}

// change is the difference between two figures as they are shown, or 0 where
// either is unknown.
func change(from, to *float64) float64 {
	if from == nil || to == nil {
		return 0
	}
	return stats.Round(stats.Round(*to, result.Decimals)-stats.Round(*from, result.Decimals), result.Decimals)
}
