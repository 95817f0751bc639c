package reports

import (
	"io"
	"strings"

	"pipefit/internal/sweep"
	"pipefit/internal/workbook"
)

// SweepWorkbook writes a sweep's Excel workbook.
func SweepWorkbook(w io.Writer, s *sweep.Summary) error { return workbook.WriteSweep(w, s) }

// SweepTerminal sums a sweep up in a few lines, and lists the files written.
func SweepTerminal(w io.Writer, s *sweep.Summary, files []string) error {
	var t text
	t.line(s.Name, ": sweep finished")
	t.section("Findings", s.Findings()...)
	label := "Files      "
	for _, file := range files {
		t.line(label, file)
		label = strings.Repeat(" ", len(label))
	}
	return t.writeTo(w)
}
