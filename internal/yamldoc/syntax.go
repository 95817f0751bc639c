package yamldoc

import (
	"fmt"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"pipefit/internal/fault"
)

var (
	tooDeep       = fmt.Sprintf("maps and lists are nested more than %d deep", MaxDepth)
	tooDeepRemedy = "Look for brackets that are never closed, or an alias inside its own anchor."
)

const (
	misaligned = "Indent the keys of one map, or the dashes of one list, by the same number of spaces."
	quoteIt    = `Put text that starts with a sign in quotes, as in select: "*".`
)

// syntaxErrors puts the parser's messages into a user's terms. The first
// match wins.
var syntaxErrors = []struct{ message, cause, remedy string }{
	{"exceeded max depth", tooDeep, tooDeepRemedy},
	{"',' or ']'", "a list in [ ] is not closed, or lacks a comma", "Part its entries with commas and end it with ]."},
	{"',' or '}'", "a map in { } is not closed, or lacks a comma", "Part its entries with commas and end it with }."},
	{"unexpected end of stream", "a quotation mark is never closed", "End the text with the mark that starts it."},
	{"escape", "a backslash in double quotes starts an escape", "Use single quotes, or none, around a Windows path."},
	{"hexdecimal", "a backslash in double quotes starts an escape", "Use single quotes, or none, around a Windows path."},
	{"unknown anchor", "* starts an alias, and no anchor has this name", quoteIt},
	{"alphabetic or numeric", "* and & start an alias and an anchor", quoteIt},
	{"cannot start any token", "a value cannot start with this sign", quoteIt},
	{"mapping values are not allowed", "a colon stands where no key can",
		"Line the key up with its neighbours, and put text that holds a colon in quotes."},
	{"could not find expected ':'", "a key has no colon after it", "Write key: value, with a space after the colon."},
	{"expected key", "this line does not fit the ones above", misaligned},
	{"'-' indicator", "this line does not fit the list above", misaligned},
	{"control characters", "the text holds a control character", "Save the scenario as plain text."},
}

var syntaxMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)

func splitMessage(err error) (line int, message string) {
	parts := syntaxMessage.FindStringSubmatch(err.Error())
	line, _ = strconv.Atoi(parts[1])
	return line, parts[2]
}

func syntaxFault(source *Source, err error) fault.Fault {
	_, message := splitMessage(err)
	at := &Node{Source: source, Line: faultyLine(source.Lines, err)}
	line := source.Lines[at.Line-1]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	if tab := strings.IndexByte(indent, '\t'); tab >= 0 {
		at.Column = tab + 1
		return at.Fault("this line is indented with a tab, and others with spaces", "Indent with spaces only.")
	}
	if space := strings.IndexRune(line, '\u00a0'); space >= 0 {
		at.Column = utf8.RuneCountInString(line[:space]) + 1
		return at.Fault("this is a no-break space, which YAML reads as a letter", "Type an ordinary space in its place.")
	}
	for _, known := range syntaxErrors {
		if strings.Contains(message, known.message) {
			return at.Fault(known.cause, known.remedy)
		}
	}
	return at.Fault("this is not valid YAML: "+message, "Check the brackets, quotes and indents on this line and the one above.")
}

// faultyLine finds the line at fault. The parser names the start of the
// enclosing block, or no line at all, so this looks for the shortest start of
// the file that fails in the same way.
func faultyLine(lines []string, err error) int {
	named, message := splitMessage(err)
	switch {
	case strings.Contains(message, "',' or "):
		named++ // the line of the opening bracket, which the parser counts from 0
	case strings.Contains(message, "expected ':'"), strings.Contains(message, "end of stream"):
	default:
		named = 1 + sort.Search(len(lines), func(i int) bool {
			_, short := decode(lines[:i+1])
			return short != nil && short.Error() == err.Error()
		})
	}
	return min(max(named, 1), len(lines))
}
