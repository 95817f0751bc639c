package workbook

import (
	"slices"

	"pipefit/internal/result"
)

// worstBreaches chooses up to so many of a result's violations for a summary, and keeps
// their order. Every limit that fails has its first before any has its second,
// and likewise every loading.
func worstBreaches(violations []result.Breach, most int) []result.Breach {
	type kind struct{ loading, limit string }
	ofKind, ofLimit := map[kind]int{}, map[string]int{}
	ranks, order := make([][2]int, len(violations)), make([]int, len(violations))
	for i, v := range violations {
		k := kind{v.Loading, v.Limit}
		ranks[i], order[i] = [2]int{ofKind[k], 0}, i
		if ofKind[k]++; ofKind[k] == 1 {
			ranks[i][1] = ofLimit[v.Limit]
			ofLimit[v.Limit]++
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(ranks[a][:], ranks[b][:]) })
	order = order[:min(len(order), most)]
	slices.Sort(order)
	chosen := make([]result.Breach, len(order))
	for k, i := range order {
		chosen[k] = violations[i]
	}
	return chosen
}
