package reports

import (
	"io"
	"strings"
	"unicode/utf8"

	"pipefit/internal/words"
)

// text gathers lines for a terminal. Everything passes through words.Printable
// on its way in, as any of it may hold what a user typed.
type text struct{ strings.Builder }

func (t *text) line(parts ...string) {
	t.WriteString(strings.TrimRight(words.Printable(strings.Join(parts, "")), " ") + "\n")
}

// table sets rows in columns. Align has a letter for each column: l for left,
// r for right.
func (t *text) table(indent, align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			row[i] = words.Printable(cell)
			widths[i] = max(widths[i], utf8.RuneCountInString(row[i]))
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			if align[i] == 'r' {
				row[i] = padding + cell
			} else {
				row[i] = cell + padding
			}
		}
		t.line(indent, strings.Join(row, "  "))
	}
}

// section sets paragraphs beside a label, wrapped to the width of a terminal.
func (t *text) section(label string, paragraphs ...string) {
	const labelWidth, width = 11, 100
	margin := label + strings.Repeat(" ", labelWidth-len(label))
	for _, paragraph := range paragraphs {
		for i, line := range wrap(paragraph, width-labelWidth) {
			if i > 0 && len(paragraphs) > 1 {
				line = "  " + line
			}
			t.line(margin, line)
			margin = strings.Repeat(" ", labelWidth)
		}
	}
}

// wrap breaks a paragraph at spaces. A word longer than a line stays whole.
func wrap(paragraph string, width int) []string {
	var lines []string
	for _, word := range strings.Fields(paragraph) {
		last := len(lines) - 1
		if last >= 0 && utf8.RuneCountInString(lines[last]+word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (t *text) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, t.String())
	return err
}
