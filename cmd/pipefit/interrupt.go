package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echo is how soon after a signal another is taken for the same one. Programs
// such as timeout signal both their child and its process group.
const echo = 250 * time.Millisecond

// interruptible returns a context that Ctrl-C or SIGTERM cancels, after logging
// what happens next. A second signal quits at once, which is safe because
// files are only ever replaced whole.
func (a *app) interruptible(parent context.Context, next string) context.Context {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		first := time.Now()
		a.console.logger().Warn().Msg(next + "; interrupt again to quit at once")
		cancel()
		for range signals {
			if time.Since(first) > echo {
				a.console.endProgress()
				a.console.showError(errors.New("interrupted twice: quitting without writing"))
				os.Exit(int(failure))
			}
		}
	}()
	return ctx
}
