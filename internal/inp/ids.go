package inp

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"pipefit/internal/network"
	"pipefit/internal/textfile"
)

// newID checks the ID that starts a line, and returns it in UTF-8.
func (r *reader) newID(l *Line) string {
	id := l.Fields[0]
	quoted := id.End-id.Start != len(id.Text)
	switch {
	case id.Text == "":
		r.fail(l, 0, "Give it a name.", "the ID is empty")
	case len(id.Text) > MaxID:
		r.refused(l, anyVersion, "Shorten it wherever it stands.", "the ID %s is longer than %d bytes", shown(id.Text), MaxID)
	case quoted && strings.ContainsAny(id.Text, " \t"):
		r.warn(l, "Use an underscore instead, wherever the ID stands.",
			"EPANET may refuse or misread this file, and the sized file too: it loses its place in a line after an ID with a space, such as %s", shown(l.Typed(0)))
	}
	return textfile.Text(id.Text)
}

func (r *reader) duplicate(l *Line, kind, id string, first int) {
	r.fail(l, 0, "Give one of the two another ID.", "the %s ID %s is already used on line %d", kind, shown(id), first)
}

// node returns the node that field i names, or network.None after a fault.
func (r *reader) node(l *Line, i int) int {
	n, ok := r.nodes[l.Word(i)]
	if !ok {
		r.undefined(l, i, "node", "[JUNCTIONS], [RESERVOIRS] or [TANKS]", r.nodes)
		return network.None
	}
	r.checkOrder(l, i, r.net.Nodes[n].Line)
	return n
}

// link returns the link that field i names, or network.None after a fault.
func (r *reader) link(l *Line, i int) int {
	k, ok := r.links[l.Word(i)]
	if !ok {
		r.undefined(l, i, "link", "[PIPES], [PUMPS] or [VALVES]", r.links)
		return network.None
	}
	r.checkOrder(l, i, r.net.Links[k].Line)
	return k
}

// checkOrder warns of an ID that is used above the line that defines it, since
// EPANET reads from the top down.
func (r *reader) checkOrder(l *Line, i, defined int) {
	if defined > l.Number {
		r.refused(l, anyVersion, "Put the sections of nodes first, then those of links, then the rest.",
			"%s is used before line %d defines it", shown(l.Word(i)), defined)
	}
}

func (r *reader) undefined(l *Line, i int, kind, sections string, known map[string]int) {
	if i >= len(l.Fields) {
		r.fail(l, noField, missingRemedy(l), "a %s is missing from this line", kind)
		return
	}
	id := l.Word(i)
	remedy := fmt.Sprintf("Correct the ID, or add the %s to %s.", kind, sections)
	if len(r.faults) < maxFaults {
		if twin := otherCase(id, known); twin != "" {
			remedy = fmt.Sprintf("Did you mean %s? Case matters in an ID.", shown(twin))
		}
	}
	r.fail(l, i, remedy, "there is no %s %s", kind, shown(id))
}

// otherCase returns the first known ID that differs from id only in case, or "".
func otherCase(id string, known map[string]int) string {
	twin := ""
	for other := range known {
		if strings.EqualFold(other, id) && (twin == "" || other < twin) {
			twin = other
		}
	}
	return twin
}

// checkSpellings finds an ID that stands once in UTF-8 and once in
// Windows-1252. They are two to EPANET, and no report could tell them apart.
func (r *reader) checkSpellings() {
	if utf8.ValidString(r.text) {
		return
	}
	for i := range r.net.Nodes {
		node := &r.net.Nodes[i]
		if other, ok := r.nodes[node.ID]; ok && other != i {
			r.duplicate(at(node.Line), "node", node.ID, r.net.Nodes[other].Line)
		}
	}
	for i := range r.net.Links {
		link := &r.net.Links[i]
		if other, ok := r.links[link.ID]; ok && other != i {
			r.duplicate(at(link.Line), "link", link.ID, r.net.Links[other].Line)
		}
	}
}
