package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"pipefit/internal/words"
	"pipefit/pipeline"
	"pipefit/reports"
)

func (a *app) sweepCommand() *cobra.Command {
	var o pipeline.SweepOptions
	command := &cobra.Command{
		Use:   "sweep SCENARIO",
		Short: "Size every variant of a scenario's sweep, and compare them",
		Long: `Size every variant of a scenario's sweep. For town.yaml, write town.sweep.xlsx and
town.sweep.csv. A sweep that finishes exits 0, whatever its variants' verdicts.

Each finished variant is kept in the folder town.sweep, so after a kill, or a
change to the inputs, the same command does only what is missing.`,
		Example: `  pipefit sweep town.yaml
  pipefit sweep town.yaml --variant 7      the full deliverable for row 7
  pipefit sweep town.yaml --shard 2/3      a third of the variants, on this machine
  pipefit sweep town.yaml --merge          the result, once every shard is done`,
		Args:              arguments(1, 1, "one scenario file"),
		ValidArgsFunction: filesEnding("yaml", "yml"),
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("variant") && o.Variant == "" {
				return usageError("--variant is empty: give a number from the sweep's variant column")
			}
			if o.Shards != 0 && (o.Merge || o.Variant != "") {
				return usageError("--shard goes with neither --merge nor --variant: run those once every shard is done")
			}
			if err := a.startWork(command, &o.Options); err != nil {
				return err
			}
			o.Advance = a.console.sweepProgress()
			outcome, err := pipeline.Sweep(a.interruptible(command.Context(), "stopping the sweep"), args[0], o)
			if err != nil {
				return err
			}
			return a.showSweep(outcome, o)
		},
	}
	addWorkFlags(command, &o.Options)
	flags := command.Flags()
	flags.Var(shardFlag{&o}, "shard", "run only part I of N, counting from 1")
	flags.BoolVar(&o.Merge, "merge", false, "write the result from the shards' work, and search nothing")
	flags.StringVar(&o.Variant, "variant", "", "write the full deliverable of the row with this `ID`")
	return command
}

func (a *app) showSweep(outcome *pipeline.SweepOutcome, o pipeline.SweepOptions) error {
	a.console.endProgress()
	switch {
	case outcome.Variant != nil:
		return a.showOutcome(outcome.Variant)
	case outcome.Summary != nil:
		return reports.SweepTerminal(a.stdout, outcome.Summary, outcome.Files)
	}
	_, err := fmt.Fprintf(a.stdout, "Shard %s is done: %s in %s. When every shard is, run the sweep with --merge.\n",
		shardFlag{&o}, words.Count(outcome.Searched+outcome.Reused, "variant"), words.Printable(outcome.Records))
	return err
}

// shardFlag is the value of --shard.
type shardFlag struct{ o *pipeline.SweepOptions }

func (shardFlag) Type() string { return "I/N" }

func (f shardFlag) String() string {
	if f.o.Shards == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", f.o.Shard, f.o.Shards)
}

func (f shardFlag) Set(value string) error {
	first, second, _ := strings.Cut(value, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return errors.New("write I/N with I from 1 to N, such as 2/3")
	}
	f.o.Shard, f.o.Shards = index, count
	return nil
}
