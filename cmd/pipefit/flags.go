package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"pipefit/internal/words"
	"pipefit/pipeline"
)

const anyNumber = math.MaxInt

// arguments accepts from least to most arguments, and otherwise says what the
// command takes.
func arguments(least, most int, takes string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) >= least && len(args) <= most {
			return nil
		}
		return usageError(fmt.Sprintf("%s takes %s, and was given %s", command.Name(), takes, words.Count(len(args), "argument")))
	}
}

// filesEnding completes an argument with the files that have these extensions.
func filesEnding(extensions ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
}

// expand replaces patterns by the files that they match, which Windows shells
// leave to the program. A pattern that matches nothing stays, to be reported
// as a missing file.
func expand(args []string) []string {
	var paths []string
	for _, arg := range args {
		matches, _ := filepath.Glob(arg) // a malformed pattern is a file's name
		if _, err := os.Stat(arg); err == nil || len(matches) == 0 {
			matches = []string{arg}
		}
		paths = append(paths, matches...)
	}
	return paths
}

func addSetFlag(command *cobra.Command, o *pipeline.Options) {
	command.Flags().StringArrayVar(&o.Settings, "set", nil,
		"override a key of the scenario, as `KEY=VALUE`; may be repeated")
}

// addWorkFlags adds the flags that run and sweep share.
func addWorkFlags(command *cobra.Command, o *pipeline.Options) {
	addSetFlag(command, o)
	command.Flags().StringVar(&o.Out, "out", "out", "write the files to `DIR`")
	command.Flags().IntVar(&o.Jobs, "jobs", 0, "work on at most `N` threads (default: every core)")
	_ = command.MarkFlagDirname("out") // fails only for a flag that does not exist
}

// startWork checks the flags of addWorkFlags, and applies them to the process.
func (a *app) startWork(command *cobra.Command, o *pipeline.Options) error {
	if o.Out == "" {
		return usageError("--out is empty: name a folder, or . for this one")
	}
	if command.Flags().Changed("jobs") {
		if o.Jobs < 1 {
			return usageError(fmt.Sprintf("--jobs is %d: it must be 1 or more", o.Jobs))
		}
		// The cap holds for the garbage collector's threads too.
		o.Jobs = min(o.Jobs, runtime.GOMAXPROCS(0))
		runtime.GOMAXPROCS(o.Jobs)
	}
	o.Log = *a.console.logger()
	return nil
}
