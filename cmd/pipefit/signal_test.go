package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"pipefit/scenarios/examples"
)

// townCommand returns pipefit, to run in a folder that holds the example town.
func townCommand(t *testing.T, folder string, args ...string) *exec.Cmd {
	t.Helper()
	for name, data := range map[string][]byte{"town.yaml": examples.Scenario(), examples.NetworkName: examples.Network()} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "pipefit", args...)
	command.Dir = folder
	return command
}

func skipWithoutSignals(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send Ctrl-C to one process")
	}
}

func TestCtrlCWritesTheBestSoFar(t *testing.T) {
	skipWithoutSignals(t)
	t.Parallel()
	folder := t.TempDir()
	command := townCommand(t, folder, "run", "town.yaml", "--set", "effort=1000", "--verbose")
	stderr, err := command.StderrPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start pipefit", err)
	}
	for log := bufio.NewScanner(stderr); log.Scan(); {
		if strings.Contains(log.Text(), "stage=solve") {
			break
		}
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(stderr)
	if err := command.Wait(); err != nil || !strings.Contains(string(rest), "stopping to write the best design so far") {
		t.Fatalf("%v, after:\n%s", err, rest)
	}
	if !strings.Contains(read(t, folder, "out", "town.json"), `"stopped_early": true`) {
		t.Error("the result does not say that it was stopped early")
	}
}

func TestAStoppedSweepResumesToTheSameFiles(t *testing.T) {
	t.Parallel()
	const variants = 24
	args := []string{"sweep", "town.yaml", "--jobs=1", "--set=effort=0",
		"--set=sweep={vary: {demand_factor: {from: 0.8, to: 1.3, steps: 6}, limits.gradient.max: [6, 8, 10, 12]}}"}
	finish := func(t *testing.T, folder string) (log string) {
		t.Helper()
		output, err := townCommand(t, folder, args...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v:\n%s", err, output)
		}
		return string(output)
	}
	whole := t.TempDir()
	finish(t, whole)

	for signal, want := range map[os.Signal]int{os.Kill: -1, os.Interrupt: int(failure)} {
		t.Run(signal.String(), func(t *testing.T) {
			skipWithoutSignals(t)
			// On a busy machine the sweep may end before the signal is sent.
			for range 5 {
				folder := t.TempDir()
				records := filepath.Join(folder, "out", "town.sweep", "*.record")
				status := stopAt(t, townCommand(t, folder, args...), signal, records, variants/2)
				if saved, _ := filepath.Glob(records); len(saved) == variants {
					continue
				}
				if status != want {
					t.Errorf("exit status %d, want %d", status, want)
				}
				if log := finish(t, folder); !strings.Contains(log, "resuming: ") {
					t.Errorf("the sweep started afresh:\n%s", log)
				}
				for _, name := range []string{"town.sweep.csv", "town.sweep.xlsx"} {
					if read(t, folder, "out", name) != read(t, whole, "out", name) {
						t.Errorf("%s differs from that of a sweep left alone", name)
					}
				}
				return
			}
			t.Fatal("the sweep could not be stopped halfway")
		})
	}
}

// stopAt runs a command, signals it once so many files match a pattern, and
// returns its exit status.
func stopAt(t *testing.T, command *exec.Cmd, signal os.Signal, pattern string, files int) int {
	t.Helper()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case err := <-ended:
			return exitStatus(err)
		case <-time.After(time.Millisecond):
		}
		if found, _ := filepath.Glob(pattern); len(found) >= files {
			_ = command.Process.Signal(signal) // the caller sees if it came too late
			return exitStatus(<-ended)
		}
	}
}
