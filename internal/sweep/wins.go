package sweep

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"pipefit/internal/design"
)

// Wins is how often each size wins for each pipe, over the compliant variants.
type Wins struct {
	Sizes []string // such as "keep", "DN110 PVC" or "parallel DN160 PVC", in rising order of work
	Pipes []PipeWins
	Firm  int // how many pipes have one size in every variant
}

// PipeWins is one pipe's counts.
type PipeWins struct {
	ID     string
	Counts []int // by place in Wins.Sizes
	Total  int
	Best   int // the commonest size, and of those the largest
}

// Share returns the share of the variants in which a size wins.
func (p *PipeWins) Share(size int) float64 { return float64(p.Counts[size]) / float64(p.Total) }

// Firm reports whether one size wins in every variant.
func (p *PipeWins) Firm() bool { return p.Counts[p.Best] == p.Total }

// Tally counts designs towards Wins. Goroutines may add them in any order.
type Tally struct {
	mu    sync.Mutex
	pipes map[string]*pipeTally
	works map[string]Work // by label: the least that bears it
}

type pipeTally struct {
	variant, place int // where the pipe is first seen
	counts         map[string]int
}

// Add counts a variant's design. A split pipe counts as the size of its longer length.
func (t *Tally) Add(variant int, d *Design) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.pipes == nil {
		t.pipes, t.works = make(map[string]*pipeTally), make(map[string]Work)
	}
	labels := make([]string, len(d.Works))
	for k, work := range d.Works {
		labels[k] = work.label()
	}
	for i, id := range d.Pipes {
		pipe := t.pipes[id]
		if pipe == nil {
			pipe = &pipeTally{variant: variant, place: i, counts: make(map[string]int)}
			t.pipes[strings.Clone(id)] = pipe
		} else if variant < pipe.variant {
			pipe.variant, pipe.place = variant, i
		}
		k := d.Picks[i]
		if split := d.Splits[i]; split.Share > 0.5 {
			k = split.Other
		}
		pipe.counts[labels[k]]++
		if known, ok := t.works[labels[k]]; !ok || known != d.Works[k] && d.Works[k].compare(known) < 0 {
			t.works[labels[k]] = d.Works[k]
		}
	}
}

func (w Work) label() string {
	if w.lays() {
		return w.Size
	}
	return strings.TrimSpace(w.Action + " " + w.Size)
}

// compare orders works by how much is done, then by size.
func (w Work) compare(other Work) int {
	rank := func(w Work) int {
		if w.lays() {
			w.Action = design.New.String()
		}
		return slices.IndexFunc([]design.Action{design.Keep, design.Reline, design.New, design.Parallel},
			func(a design.Action) bool { return a.String() == w.Action })
	}
	return cmp.Or(cmp.Compare(rank(w), rank(other)), cmp.Compare(w.Diameter, other.Diameter), cmp.Compare(w.Size, other.Size))
}

// Wins returns the counts, with the pipes in their network's order.
func (t *Tally) Wins() Wins {
	w := Wins{Sizes: slices.SortedFunc(maps.Keys(t.works), func(a, b string) int { return t.works[a].compare(t.works[b]) })}
	ids := slices.SortedFunc(maps.Keys(t.pipes), func(a, b string) int {
		p, q := t.pipes[a], t.pipes[b]
		return cmp.Or(cmp.Compare(p.variant, q.variant), cmp.Compare(p.place, q.place))
	})
	for _, id := range ids {
		pipe := PipeWins{ID: id, Counts: make([]int, len(w.Sizes))}
		for k, label := range w.Sizes {
			pipe.Counts[k] = t.pipes[id].counts[label]
			if pipe.Total += pipe.Counts[k]; pipe.Counts[k] >= pipe.Counts[pipe.Best] {
				pipe.Best = k
			}
		}
		if w.Pipes = append(w.Pipes, pipe); pipe.Firm() {
			w.Firm++
		}
	}
	return w
}
