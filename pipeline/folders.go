package pipeline

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"pipefit/internal/fault"
)

// Folders returns the output folder for each of many scenarios: out itself or,
// where scenarios' files would clash there, subfolders that mirror their paths.
// Names are compared without case, as Windows and macOS compare them.
func Folders(out string, scenarioPaths []string) ([]string, error) {
	parents := make([][]string, len(scenarioPaths))
	namesakes := make(map[string][]int)
	for i, path := range scenarioPaths {
		whole, err := filepath.Abs(path)
		if err != nil {
			return nil, fmt.Errorf("finding the folder of %s: %w", path, err)
		}
		parents[i] = strings.FieldsFunc(filepath.Dir(whole), func(r rune) bool { return r == filepath.Separator })
		if volume := filepath.VolumeName(whole); strings.HasSuffix(volume, ":") {
			parents[i][0] = strings.TrimSuffix(volume, ":")
		}
		name := strings.ToLower(stem(path))
		namesakes[name] = append(namesakes[name], i)
	}
	folders := make([]string, len(scenarioPaths))
	taken := make(map[string]string)
	var faults fault.List
	for i, path := range scenarioPaths {
		shared := len(parents[i])
		for _, j := range namesakes[strings.ToLower(stem(path))] {
			shared = min(shared, sharedStart(parents[i], parents[j]))
		}
		folders[i] = filepath.Join(slices.Insert(slices.Clone(parents[i][shared:]), 0, out)...)
		target := strings.ToLower(filepath.Join(folders[i], stem(path)))
		if other, ok := taken[target]; ok {
			faults = append(faults, fault.Fault{
				File:   path,
				Cause:  "its results would overwrite those of " + other,
				Remedy: "Name each scenario once, and give scenarios in one folder different names.",
			})
		}
		taken[target] = path
	}
	return folders, faults.Err()
}

func sharedStart(a, b []string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// stem is the scenario's file name without its extension, which names its outputs.
func stem(scenarioPath string) string {
	name := filepath.Base(scenarioPath)
	if short := strings.TrimSuffix(name, filepath.Ext(name)); short != "" {
		return short
	}
	return name
}
