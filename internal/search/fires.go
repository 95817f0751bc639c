package search

import (
	"cmp"
	"slices"

	"pipefit/internal/design"
	"pipefit/internal/network"
)

// A fire at each of hundreds of nodes is hundreds of cases, and few of them
// bind. A lane watches only those that its designs have failed, and tries the
// rest before it keeps a design.

// watchFires tries the design as laid under every fire that the lane does not
// watch, and starts watching the worst of those that it fails by more than the
// given breach. It reports whether there were any.
func (l *lane) watchFires(allowed float64) bool {
	type failure struct {
		c      design.Case
		breach float64
	}
	var failures []failure
	for _, sc := range l.roamers {
		for _, node := range l.Loadings[sc.trial.Case.Loading].Fire.Nodes {
			c := design.Case{Loading: sc.trial.Case.Loading, FireNode: node}
			if l.sceneOf(c) >= 0 || l.stopped() {
				continue
			}
			if sc.trial.MoveFire(node); l.cold {
				sc.trial.State.Reset()
			}
			if !sc.solve(l.laid, 1e-4, &l.work) {
				continue
			}
			if breach := l.measureScene(sc); breach > allowed {
				failures = append(failures, failure{c, breach})
			}
		}
	}
	slices.SortStableFunc(failures, func(a, b failure) int { return cmp.Compare(b.breach, a.breach) })
	// Mending a fire often mends those nearby, so they wait for the next try.
	const nearby = 8
	atOnce := 4 + len(l.scenes)/2
	taken := make(map[design.Case]bool)
	before := len(l.scenes)
	for _, f := range failures {
		if len(l.scenes) == min(before+atOnce, l.mostScenes()) {
			break
		}
		if !taken[f.c] {
			l.watch(f.c)
			for _, node := range l.walk(int32(f.c.FireNode), nearby) {
				taken[design.Case{Loading: f.c.Loading, FireNode: int(node)}] = true
			}
		}
	}
	return len(l.scenes) > before
}

// mostScenes bounds a lane's memory.
func (l *lane) mostScenes() int { return len(l.Loadings) + 50 + 500_000/len(l.Working.Links) }

// sceneOf returns the place of a case among the scenes, or -1.
func (l *lane) sceneOf(c design.Case) int {
	return slices.IndexFunc(l.scenes, func(sc *scene) bool { return sc.trial.Case == c })
}

func (l *lane) watch(c design.Case) {
	if l.sceneOf(c) < 0 {
		l.scenes = append(l.scenes, newScene(l.space, c))
	}
}

// forgetFires stops watching the fires that the design as laid passes with ease.
func (l *lane) forgetFires() {
	ease := tune("ease", 15) // feet
	l.scenes = slices.DeleteFunc(l.scenes, func(sc *scene) bool {
		node := sc.trial.Case.FireNode
		return node != network.None && len(sc.margin) > 0 && slices.Min(sc.margin) > ease
	})
}

// withstandFires mends a design for the fires that the lane has not been watching.
func (l *lane) withstandFires(p point) point {
	for len(l.roamers) > 0 && p.breach < unsolved && !l.stopped() {
		l.shape.begin(whole)
		l.evaluate(p.Design, keeping)
		if !l.watchFires(p.breach) {
			break
		}
		p = l.mendAll(p.Clone())
	}
	return p
}
