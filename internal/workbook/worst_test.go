package workbook

import (
	"strings"
	"testing"

	"pipefit/internal/result"
)

func TestWorstShowsEveryLimitFirst(t *testing.T) {
	var all []result.Breach
	for _, v := range []string{"peak low 1", "peak low 2", "night low 3", "night fast 4", "night fast 5"} {
		f := strings.Fields(v)
		all = append(all, result.Breach{Loading: f[0], Limit: f[1], Element: f[2]})
	}
	for most, want := range map[int]string{2: "14", 3: "134", 4: "1234", 9: "12345"} {
		got := ""
		for _, v := range worstBreaches(all, most) {
			got += v.Element
		}
		if got != want {
			t.Errorf("the worst %d are %s, want %s", most, got, want)
		}
	}
}
