package splitpipe

import (
	"fmt"
	"testing"

	"pipefit/internal/netgen"
	"pipefit/internal/splitpipe/jobtest"
)

func TestDescentBeatsFixedFlowsWithNoBreach(t *testing.T) {
	for _, setting := range []string{
		"effort=1", "limits.velocity.max=1", "limits.gradient.max=4",
		"loadings=[{name: base}, {name: fire, fire: {select: 'J*0', flow: 15}, limits: {pressure: {min: 14}}}]",
	} {
		m := jobtest.Model(t, plain, string(netgen.Streets(200, 1)), setting)
		fixed, _ := run(t, m, FixedFlows)
		d, err := Descend(t.Context(), m, m.DrawnDesign(), Options{})
		if err != nil || d.Breach > 0 || d.Cost >= fixed.Objective {
			t.Errorf("%s: cost %v against %v, breach %v, %v", setting, d.Cost, fixed.Objective, d.Breach, err)
		}
	}
}

func BenchmarkDescend(b *testing.B) {
	for _, pipes := range []int{2000, 20000} {
		b.Run(fmt.Sprint(pipes), func(b *testing.B) {
			m := jobtest.Model(b, plain, string(netgen.Streets(pipes, 1)))
			for b.Loop() {
				if d, err := Descend(b.Context(), m, m.DrawnDesign(), Options{}); err != nil || d.Breach > 0 {
					b.Fatal(d.Breach, err)
				}
			}
		})
	}
}
