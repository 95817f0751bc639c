package scenarios

import (
	"path/filepath"
	"testing"

	"pipefit/internal/testenv"
)

func benchmarks(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "benchmarks"), "*", "scenario.yaml"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no benchmarks: %v", err)
	}
	return paths
}

func TestBenchmarksLoad(t *testing.T) {
	for _, path := range benchmarks(t) {
		s, err := Load(path, nil)
		if err != nil {
			t.Errorf("%v", err)
			continue
		}
		if len(s.Warnings) > 0 {
			t.Log(s.Warnings)
		}
		for _, pipe := range s.Problem.Pipes {
			if len(pipe.Choices) == 0 {
				t.Fatalf("%s: link %d has no choice", path, pipe.Link)
			}
		}
	}
}
