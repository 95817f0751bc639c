package pipeline

import (
	"context"
	"fmt"
	"math"
	"strings"

	"pipefit/internal/design"
	"pipefit/internal/fault"
	"pipefit/internal/sweep"
	"pipefit/scenarios"
	"pipefit/stages"
)

// compare is the last pass. Every variant of a class is offered the same
// designs, and one that holds under a tighter limit holds under a looser, so
// the looser never shows the higher cost.
func (w *sweeper) compare(ctx context.Context, variants []int, summary *sweep.Summary) error {
	pools, err := w.pools(variants)
	if err != nil {
		return err
	}
	var tally sweep.Tally
	err = w.each(ctx, "compare", variants, func(_ context.Context, i int) error {
		s, err := w.load(i)
		if err != nil {
			return err
		}
		row, record, err := w.settle(i, s, pools[w.variants[i].class])
		if err != nil {
			return err
		}
		if summary.Rows[i] = row; row.Compliant {
			tally.Add(i, record.Design)
		}
		return nil
	})
	summary.Wins = tally.Wins()
	return err
}

// pools gathers the variants' designs by class, in the variants' order. One that
// fails in its own variant is among them, as it may do for a looser one.
func (w *sweeper) pools(variants []int) (map[class]*sweep.Pool, error) {
	pools := make(map[class]*sweep.Pool)
	for _, i := range variants {
		record, err := w.record(i)
		if err != nil {
			return nil, err
		}
		c := w.variants[i].class
		if pools[c] == nil {
			pools[c] = new(sweep.Pool)
		}
		if record.Design != nil {
			pools[c].Add(i, record.Design)
		}
	}
	return pools, nil
}

// settle returns a variant's row, and a record of the design that the row shows.
func (w *sweeper) settle(variant int, s *scenarios.Scenario, pool *sweep.Pool) (sweep.Row, *sweep.Record, error) {
	record, err := w.record(variant)
	if err != nil {
		return sweep.Row{}, nil, err
	}
	row := sweep.Row{Variant: variant, From: variant, System: s.Problem.Scale.System, Currency: strings.Clone(s.Currency)}
	ceiling := math.Inf(1)
	if record.Figures.Compliant {
		ceiling, row.OwnCost = record.Figures.Cost, new(record.Figures.Cost)
	}
	var checked sweep.Figures
	offer, err := pool.Cheapest(s.Problem, ceiling, func(d design.Design) (bool, error) {
		state, err := checkDesign(s, d)
		checked = sweep.NewFigures(s.Problem, d, state)
		return state.Compliant, err
	})
	if err != nil {
		return sweep.Row{}, nil, fmt.Errorf("trying other designs in %s: %w", w.plan.Describe(variant), err)
	}
	if offer != nil {
		row.From, record = offer.From, &sweep.Record{Design: sweep.Export(s.Problem, offer.Design), Figures: checked}
	}
	row.Figures, row.Failure = record.Figures, record.Failure
	return row, record, nil
}

// runVariant writes one row's full deliverable. The row may show the design of
// any variant of its class, so all of those must have been searched.
func (w *sweeper) runVariant(ctx context.Context, variant int) error {
	if err := w.checkOutputs(); err != nil {
		return err
	}
	c := w.variants[variant].class
	peers := w.where(func(i int) bool { return w.variants[i].class == c })
	if err := w.search(ctx, peers); err != nil {
		return err
	}
	pools, err := w.pools(peers)
	if err != nil {
		return err
	}
	s, err := w.load(variant)
	if err != nil {
		return err
	}
	row, record, err := w.settle(variant, s, pools[c])
	if err != nil {
		return err
	}
	return w.deliverRow(ctx, s, row, record)
}

func (w *sweeper) deliverRow(ctx context.Context, s *scenarios.Scenario, row sweep.Row, record *sweep.Record) (err error) {
	if record.Design == nil {
		return fault.Fault{
			File: w.path, Cause: fmt.Sprintf("%s has no design to write: %s", w.plan.Describe(row.Variant), record.Failure),
			Remedy: "Choose a variant that has a cost.",
		}
	}
	d, ok := sweep.Restore(s.Problem, record.Design)
	if !ok {
		return fmt.Errorf("the stored design of %s does not fit it", w.plan.Describe(row.Variant))
	}
	if row.From != row.Variant {
		s.Warnings = append(s.Warnings, fault.Fault{
			Cause: fmt.Sprintf("this design was found for %s of a sweep, and does better here than this variant's own search",
				w.plan.Describe(row.From)),
			Remedy: fmt.Sprintf("To repeat it, run the sweep with --variant %d.", sweep.ID(row.Variant)),
		})
	}
	o := w.o.Options
	o.Settings = w.settings(row.Variant)
	name := fmt.Sprintf("%s.variant-%d", stem(w.path), sweep.ID(row.Variant))
	w.outcome.Variant, err = deliver(ctx, s, stages.Sizing{Design: d, Optimal: record.Optimal, LowerBound: record.LowerBound}, name, o)
	return err
}
