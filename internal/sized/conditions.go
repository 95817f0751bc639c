package sized

import (
	"errors"
	"fmt"
	"slices"

	"pipefit/internal/hydraulics"
	"pipefit/internal/inp"
	"pipefit/internal/network"
	"pipefit/internal/units"
)

// WithConditions returns a file whose time zero is the network under the given
// conditions, as one steady state with a duration of zero. The indices in c
// are those of file.Network. A line that the conditions overrule stays, as a comment.
func WithConditions(file *inp.File, c hydraulics.Conditions) ([]byte, error) {
	net := file.Network
	outside := func(k int) bool { return k < 0 || k >= len(net.Links) }
	notJunction := func(a hydraulics.NodeValue) bool {
		return a.Node < 0 || a.Node >= len(net.Nodes) || net.Nodes[a.Node].Kind != network.Junction
	}
	if slices.ContainsFunc(c.Closed, outside) || slices.ContainsFunc(c.Opened, outside) || slices.ContainsFunc(c.Added, notJunction) {
		return nil, errors.New("the loading names a link or a junction that this network lacks")
	}
	if c.Time < 0 || !(c.DemandFactor >= 0) {
		return nil, errors.New("the loading has a negative time or demand factor")
	}
	s := &snapshot{editor: newEditor(file), net: net, Conditions: c, held: make(map[int]network.Status), added: make(map[inp.Section][]string)}
	for _, k := range c.Opened {
		s.held[k] = network.Open
	}
	for _, k := range c.Closed {
		s.held[k] = network.Closed
	}
	s.setDemands()
	s.setTanks()
	s.holdLinks()
	s.setControls()
	s.setClock()
	for _, section := range []inp.Section{inp.Patterns, inp.Demands, inp.Statuses, inp.Options, inp.Times} {
		s.addSection(section, s.added[section]...)
	}
	return s.bytes(), nil
}

// snapshot is the state of one WithConditions.
type snapshot struct {
	*editor
	hydraulics.Conditions
	net   *network.Network
	held  map[int]network.Status // by link
	added map[inp.Section][]string
}

func (s *snapshot) add(section inp.Section, values ...string) {
	s.added[section] = append(s.added[section], row(values...))
}

// overrule puts a new value in the place of every line that set the old.
func (s *snapshot) overrule(section inp.Section, sets func(*inp.Line) bool, name, value string) {
	for l := range s.file.Lines(section) {
		if sets(l) {
			s.commentOut(l)
		}
	}
	s.add(section, name, value)
}

func (s *snapshot) setClock() {
	const day = 24 * 3600
	clock := func(t int64) string { return fmt.Sprintf("%d:%02d:%02d", t/3600, t/60%60, t%60) }
	o := &s.net.Options
	s.overrule(inp.Times, func(l *inp.Line) bool { return l.Is(0, "DURA") }, "Duration", "0")
	if s.Time != 0 {
		s.overrule(inp.Times, func(l *inp.Line) bool { return l.Is(0, "PATT") && l.Is(1, "STAR") }, "Pattern Start", clock(o.PatternStart+s.Time))
		s.overrule(inp.Times, func(l *inp.Line) bool { return l.Is(0, "STAR") }, "Start ClockTime", clock((o.StartClock+s.Time)%day))
	}
}

func (s *snapshot) setTanks() {
	if s.TankLevels == hydraulics.AsDrawn {
		return
	}
	for l := range s.file.Lines(inp.Reservoirs, inp.Tanks) {
		n, _ := s.file.Node(l.Word(0))
		if tank := &s.net.Nodes[n]; tank.Kind == network.Tank && !tank.FixedLevel {
			s.change(l, fields{2: number(s.net.Options.Scale().Out(units.Length, s.level(tank)))})
		}
	}
}

func (s *snapshot) level(tank *network.Node) float64 {
	inset := min(0.01/units.MetresPerFoot, (tank.MaxLevel-tank.MinLevel)/2)
	if s.TankLevels == hydraulics.Lowest {
		return tank.MinLevel + inset
	}
	return tank.MaxLevel - inset
}

// holdLinks opens and shuts links from [STATUS], and removes what would undo that.
func (s *snapshot) holdLinks() {
	for l := range s.file.Lines(inp.Pipes, inp.Pumps, inp.Valves) {
		k, _ := s.file.Link(l.Word(0))
		link := &s.net.Links[k]
		switch status, held := s.held[k]; {
		case !held:
		case link.CheckValve && status == network.Closed: // [STATUS] takes no check valve
			s.change(l, fields{min(len(l.Fields)-1, statusField): "Closed"})
		case link.CheckValve:
		case status == network.Closed:
			s.dropSpeedPattern(l, link)
			s.add(inp.Statuses, l.Typed(0), "Closed")
		default:
			s.dropSpeedPattern(l, link)
			s.add(inp.Statuses, l.Typed(0), "Open")
		}
	}
}

func (s *snapshot) dropSpeedPattern(l *inp.Line, link *network.Link) {
	if link.SpeedPattern == network.None {
		return
	}
	values := fields{}
	for i := 3; i+1 < len(l.Fields); i += 2 {
		if l.Is(i, "PATT") {
			values[i], values[i+1] = "", ""
		}
	}
	s.change(l, values)
}

// setControls takes the controls off held links. Of another link's timed
// controls, the last to have acted by now acts at time zero, and the rest go.
func (s *snapshot) setControls() {
	const day = 24 * 3600
	type firing struct {
		line int
		time int64
	}
	last := make(map[int]firing) // by link
	byLine := make(map[int]*network.Control)
	for i := range s.net.Controls {
		c := &s.net.Controls[i]
		byLine[c.Line] = c
		fired := int64(-1)
		switch {
		case c.Trigger == network.AtTime && c.Time <= s.Time:
			fired = c.Time
		case c.Trigger == network.ClockTime:
			fired = s.Time - (s.net.Options.StartClock+s.Time-c.Time+day)%day
		}
		if fired >= last[c.Link].time {
			last[c.Link] = firing{c.Line, fired}
		}
	}
	for l := range s.file.Lines(inp.Controls) {
		c := byLine[l.Number]
		if c == nil {
			s.commentOut(l) // disabled, which EPANET 2.2 does not understand
			continue
		}
		_, held := s.held[c.Link]
		if timed := c.Node == network.None && s.Time != 0; held || timed {
			s.commentOut(l)
			if !held && last[c.Link].line == l.Number {
				s.insert(l.Start+len(l.Text), fmt.Sprintf(" LINK %s %s AT TIME 0", l.Typed(1), l.Word(2)))
			}
		}
	}
}
