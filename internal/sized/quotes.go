package sized

import (
	"bytes"
	"regexp"
	"strings"

	"pipefit/internal/inp"
)

const blanks = " \t\r\n\x00"

var (
	quotedID = regexp.MustCompile(`(?:^|[ \t])("[^"]*")`)
	// The quotes in these sections do no harm.
	proseSection = regexp.MustCompile(`^\[(TITLE|LABELS|BACKDROP|END)\]`)
)

// quotesIDs reports whether the file defines a node or a link in quotes.
func (e *editor) quotesIDs() bool {
	for l := range e.file.Lines(inp.Junctions, inp.Reservoirs, inp.Tanks, inp.Pipes, inp.Pumps, inp.Valves) {
		if l.Typed(0)[0] == '"' {
			return true
		}
	}
	return false
}

// guardQuotes pads the lines that EPANET would misread for their quoted IDs.
//
// It miscounts such a field, and so stops short of the line's end or runs past
// it: into the comment, or into what longer lines above left in its buffer. A
// file that opens by luck may therefore not open once any line has grown.
func (e *editor) guardQuotes(text []byte) []byte {
	if !e.quotesIDs() {
		return text
	}
	out := make([]byte, 0, len(text))
	original := make(map[string]bool)
	for line := range strings.Lines(e.file.Text()) {
		original[line] = true
	}
	var buffer []byte
	prose := false
	for line := range bytes.Lines(text) {
		if heading := bytes.ToUpper(bytes.TrimLeft(line, blanks)); bytes.HasPrefix(heading, []byte("[")) {
			prose = proseSection.Match(heading)
		} else if !prose {
			line = guardLine(line, buffer, original[string(line)])
		}
		out = append(out, line...)
		if len(buffer) <= len(line) {
			buffer = make([]byte, len(line)+1)
		}
		buffer[copy(buffer, line)] = 0
	}
	return out
}

// guardLine pads a line if need be. What lies past all earlier lines is not
// known, and is left to chance only for a line that the user's file has too.
func guardLine(line, buffer []byte, original bool) []byte {
	data, comment, commented := bytes.Cut(line, []byte(";"))
	drift := miscount(data)
	if !commented {
		data = bytes.TrimRight(line, "\r\n")
		comment = line[len(data):]
	}
	spaces := func(n int) []byte { return bytes.Repeat([]byte(" "), n) }
	if spare := len(data) - len(bytes.TrimRight(data, blanks)); drift < -spare {
		return bytes.Join([][]byte{data, line[len(data):]}, spaces(-drift-spare))
	}
	beyond := buffer[min(len(line)+1, len(buffer)):]
	if commented {
		beyond = bytes.Join([][]byte{comment, beyond}, []byte{0})
	}
	if drift <= 0 || (original || drift <= len(beyond)) && len(bytes.Trim(beyond[:min(drift, len(beyond))], blanks)) == 0 {
		return line
	}
	return bytes.Join([][]byte{data, []byte(";"), spaces(drift), comment}, nil)
}

// miscount returns how many more bytes than a line holds EPANET takes it to hold.
func miscount(data []byte) (drift int) {
	for _, match := range quotedID.FindAllSubmatch(data, -1) {
		counted := bytes.IndexAny(match[1], " \t")
		if counted < 0 {
			counted = len(match[1])
		}
		drift += len(match[1]) - counted - 1
	}
	return drift
}
