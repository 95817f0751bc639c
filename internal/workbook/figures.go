package workbook

import (
	"math"
	"slices"
	"strconv"

	"pipefit/internal/result"
	"pipefit/internal/sheet"
	"pipefit/internal/words"
)

// keyFigure is one figure of the whole network, before and after.
type keyFigure struct {
	title         string
	decimals      int
	before, after *result.Extreme
}

// figureWidths gives the columns of a sheet that has a figureTable.
func figureWidths() []float64 { return []float64{200, 76, 92, 76, 92, 92, 72} }

func figureTable(figures []keyFigure) sheet.Table {
	value := func(s side) field[keyFigure] {
		return column(s.String(), "", "", func(f *keyFigure) sheet.Cell {
			e := pick(s, f.before, f.after)
			switch {
			case e == nil:
				return sheet.Text("n/a")
			case e.Breached:
				return heldValue(&e.Held, f.decimals)
			}
			return precise(e.Value, 0, f.decimals)
		})
	}
	where := func(s side) field[keyFigure] {
		return text("At", func(f *keyFigure) string { return element(pick(s, f.before, f.after)) })
	}
	return table(figures,
		text("Figure", func(f *keyFigure) string { return f.title }),
		value(before), where(before), value(after), where(after),
		column("Limit", "", "", func(f *keyFigure) sheet.Cell {
			if f.after == nil || f.after.Bound == nil {
				return sheet.Cell{}
			}
			return precise(*f.after.Bound, 0, f.decimals)
		}),
		column("Status after", "", "", func(f *keyFigure) sheet.Cell {
			if f.after == nil || f.after.Bound == nil {
				return sheet.Cell{}
			}
			return verdict(!f.after.Breached, f.after.Advisory)
		}),
	)
}

func (r *report) hydraulicFigures() []keyFigure {
	of := func(title, unit string, before, after *result.Extreme) keyFigure {
		return keyFigure{title + " (" + unit + ")", result.Decimals, before, after}
	}
	was, is, labels := &r.Before, &r.After, &r.Labels
	return slices.DeleteFunc([]keyFigure{
		of("Lowest pressure", labels.Pressure, was.LowestPressure, is.LowestPressure),
		of("Lowest in a fire", labels.Pressure, was.LowestFirePressure, is.LowestFirePressure),
		of("Highest pressure", labels.Pressure, was.HighestPressure, is.HighestPressure),
		of("Highest velocity", labels.Velocity, was.HighestVelocity, is.HighestVelocity),
		of("Highest gradient", labels.Gradient, was.HighestGradient, is.HighestGradient),
	}, func(f keyFigure) bool { return f.before == nil && f.after == nil })
}

func (r *report) pressureSentence() string {
	low, high := r.After.LowestPressure, r.After.HighestPressure
	if low == nil || high == nil {
		return "The design's pressures are not known, since it has no hydraulic solution."
	}
	return "In the design, pressures range from " + r.extreme(low, r.Labels.Pressure, "at junction") +
		" to " + r.extreme(high, r.Labels.Pressure, "at junction") + "."
}

func (r *report) flowSentence() string {
	fastest, steepest := r.After.HighestVelocity, r.After.HighestGradient
	if fastest == nil || steepest == nil {
		return ""
	}
	return "The highest velocity is " + r.extreme(fastest, r.Labels.Velocity, "in pipe") +
		", and the highest gradient " + r.extreme(steepest, r.Labels.Gradient, "in pipe") + "."
}

// extreme words a value, its place and, where there are several, its loading.
func (r *report) extreme(e *result.Extreme, unit, place string) string {
	decimals := result.Decimals
	if e.Breached && e.Bound != nil {
		decimals = decimalsFor(e.Value-*e.Bound, decimals)
	}
	return words.WithUnit(spelt(e.Value, decimals), unit) + " " + place + " " + e.Element + when(!r.oneCase(), " ("+e.Case+")")
}

// spelt is a figure as a sentence gives it.
func spelt(value float64, decimals int) string {
	if math.Abs(value) >= absurd*absurd {
		return strconv.FormatFloat(value, 'E', 2, 64)
	}
	return words.Number(value, decimals)
}
