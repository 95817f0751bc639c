package main

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"pipefit/internal/words"
	"pipefit/pipeline"
)

const (
	barLength = 24
	// How often progress is shown as a bar, and as a line of the log.
	barInterval = 100 * time.Millisecond
	logInterval = 10 * time.Second
)

// progress shows a share of the work as done: as a bar on a terminal, and
// elsewhere, as in a cluster's log file, as a line now and then.
func (c *console) progress(label string, done float64, note string) {
	if c.quiet {
		return
	}
	if c.width == nil || c.format == "json" {
		if c.due(logInterval) {
			c.logger().Info().Int("percent", int(100*done)).Msg(strings.TrimSpace(label + " " + note))
		}
		return
	}
	if c.due(barInterval) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.draw(barLine(label, done, note, c.width()))
	}
}

// due reports whether an interval has passed since it last said so, or since
// the first call: work that is soon over shows no progress.
func (c *console) due(interval time.Duration) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	first := c.shown.IsZero()
	if !first && time.Since(c.shown) < interval {
		return false
	}
	c.shown = time.Now()
	return !first
}

// endProgress takes the bar away.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.draw("")
}

// draw replaces the bar. It wipes with spaces, which every terminal understands.
func (c *console) draw(bar string) {
	if bar == c.bar {
		return
	}
	if rest := utf8.RuneCountInString(c.bar) - utf8.RuneCountInString(bar); rest > 0 {
		fmt.Fprint(c.out, "\r", bar, strings.Repeat(" ", rest))
	}
	fmt.Fprint(c.out, "\r", bar)
	c.bar = bar
}

// barLine stays short of the last column, since a line that wraps cannot be redrawn.
func barLine(label string, done float64, note string, columns int) string {
	done = min(max(done, 0), 1)
	filled := int(done * barLength)
	line := []rune(words.Printable(fmt.Sprintf("%s [%s%s] %3d%%  %s",
		label, strings.Repeat("=", filled), strings.Repeat(" ", barLength-filled), int(100*done), note)))
	return string(line[:min(len(line), columns-1)])
}

func (c *console) runProgress(p pipeline.Progress) {
	note := "no compliant design yet"
	if p.Found {
		note = "best " + words.Money(p.Cost, p.Currency)
	}
	c.progress(p.Stage, p.Done, note)
}

// sweepProgress returns a function that shows each stage of a sweep with the
// time left, going by the stage's own pace so far.
func (c *console) sweepProgress() func(stage string, done, total int) {
	var start time.Time
	return func(stage string, done, total int) {
		if done == 0 {
			start = time.Now()
		}
		c.progress(stage, float64(done)/float64(max(total, 1)), sweepNote(done, total, time.Since(start)))
	}
}

func sweepNote(done, total int, elapsed time.Duration) string {
	note := fmt.Sprintf("%d of %d variants", done, total)
	if done > 0 && done < total {
		left := elapsed / time.Duration(done) * time.Duration(total-done)
		note += fmt.Sprintf(", about %s left", max(left.Round(time.Second), time.Second))
	}
	return note
}
