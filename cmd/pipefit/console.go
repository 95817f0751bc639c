package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"pipefit/internal/fault"
	"pipefit/internal/words"
	"pipefit/internal/workers"
)

// console is standard error: logs, errors and the progress bar, which share it
// without tearing each other's lines.
type console struct {
	format         logFormat
	quiet, verbose bool

	out io.Writer
	// width returns the terminal's columns; it is nil where out is no terminal.
	width func() int

	mu    sync.Mutex
	bar   string    // the progress line now on show
	shown time.Time // when progress was last shown
}

func newConsole(out io.Writer) *console {
	c := &console{out: out, format: "text"}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		c.width = func() int {
			if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	}
	return c
}

// logFormat is the value of --log-format.
type logFormat string

func (f *logFormat) String() string { return string(*f) }
func (f *logFormat) Type() string   { return "FORMAT" }

func (f *logFormat) Set(value string) error {
	if value != "text" && value != "json" {
		return errors.New("it is text or json")
	}
	*f = logFormat(value)
	return nil
}

func (c *console) addFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.Var(&c.format, "log-format", "write logs and errors as text or json")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "log only warnings and errors, and show no progress")
	flags.BoolVar(&c.verbose, "verbose", false, "log each stage with its time, as json always does")
	formats := cobra.FixedCompletions([]string{"text", "json"}, cobra.ShellCompDirectiveNoFileComp)
	_ = root.RegisterFlagCompletionFunc("log-format", formats) // fails only for a flag that does not exist
}

// logger returns the log that the flags ask for.
func (c *console) logger() *zerolog.Logger {
	var out io.Writer = c
	if c.format == "text" {
		// Older Windows consoles print colour codes instead of obeying them.
		plain := c.width == nil || os.Getenv("NO_COLOR") != "" || runtime.GOOS == "windows"
		out = zerolog.ConsoleWriter{Out: c, NoColor: plain, TimeFormat: time.TimeOnly}
	}
	level := zerolog.InfoLevel
	if c.quiet {
		level = zerolog.WarnLevel
	} else if c.verbose || c.format == "json" {
		level = zerolog.DebugLevel
	}
	log := zerolog.New(out).Level(level).With().Timestamp().Logger()
	return &log
}

// Write writes whole lines above the progress bar.
func (c *console) Write(lines []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	bar := c.bar
	c.draw("")
	defer c.draw(bar)
	return c.out.Write(lines)
}

func (c *console) warn(warnings []string) {
	for _, text := range warnings {
		if c.format == "json" {
			c.logger().Warn().Msg(text)
		} else {
			c.print("warning: " + text)
		}
	}
}

// showError shows each fault of an error by itself: for people with its line
// and remedy under it, and for programs as one record with a field for each.
func (c *console) showError(err error) {
	for _, f := range faultsOf(err) {
		if c.format == "text" {
			c.print("error: " + f.Error())
			continue
		}
		event := c.logger().Error()
		if f.File != "" {
			event = event.Str("file", f.File)
		}
		if f.Line > 0 {
			event = event.Int("line", f.Line).Str("text", f.Text)
		}
		if f.Remedy != "" {
			event = event.Str("remedy", f.Remedy)
		}
		event.Msg(f.Cause)
	}
}

func faultsOf(err error) fault.List {
	var (
		list   fault.List
		one    fault.Fault
		caught *workers.Panic
	)
	switch {
	case errors.As(err, &list):
		return list
	case errors.As(err, &one):
		return fault.List{one}
	case errors.As(err, &caught):
		return fault.List{{
			Cause: err.Error(),
			Remedy: fmt.Sprintf("This is a bug in pipefit, not a fault in your files. Please report it with them and with this trace:\n%s",
				strings.TrimSpace(string(caught.Stack))),
		}}
	}
	return fault.List{{Cause: err.Error()}}
}

// print writes lines that may quote a user's file, whose control characters
// must not reach the terminal. A tab becomes one space, so a caret stays under
// its column.
func (c *console) print(text string) {
	var b strings.Builder
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\t", " "), "\n") {
		b.WriteString(words.Printable(line) + "\n")
	}
	fmt.Fprint(c, b.String())
}
