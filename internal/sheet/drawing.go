package sheet

import (
	"bytes"
	"fmt"
	"image"
	_ "image/gif" // A picture's size is read by the decoder of its format.
	_ "image/jpeg"
	_ "image/png"
	"math"

	"github.com/xuri/excelize/v2"
)

// ChartKind is how a Chart draws its series.
type ChartKind uint8

// The kinds of chart.
const (
	Columns ChartKind = iota // upright bars side by side, over categories
	Bars                     // level bars that overlap, first category on top, as in a tornado chart
	XY                       // lines or points over a numeric axis
)

// Chart is a native Excel chart as wide as its sheet.
type Chart struct {
	Kind  ChartKind
	Title string
	// X is the axis of the categories and Y that of the values, for Bars too.
	X, Y   Axis
	Series []Series // a legend is shown where there are two or more
	Rows   int      // its height, in rows of 20 pixels
}

// Axis is one axis of a Chart. Excel chooses the ends that are nil.
type Axis struct {
	Title    string
	Format   Format
	Min, Max *float64
	Step     float64 // between gridlines on Y; Excel chooses where it is 0
}

// Series is one series of a Chart. Its name and data are references, as an Area
// gives them; the name is mostly a column's Header.
type Series struct {
	Name, X, Y string
	Colour     string
	// For XY charts.
	Line, Dashed, Thin, Markers bool
}

// Chart adds a chart.
func (s *Sheet) Chart(c Chart) { s.add(&c, c.Rows+1) }

func (c *Chart) write(r *rows) {
	// Excelize finds the chart's far corner in pixels of its own.
	const itsDigit, itsRow = 8, 18
	chart := &excelize.Chart{
		Type:       [...]excelize.ChartType{excelize.Col, excelize.Bar, excelize.Scatter}[c.Kind],
		Title:      chartTitle(c.Title, 11),
		Format:     excelize.GraphicOptions{AltText: label(c.Title)},
		Dimension:  excelize.ChartDimension{Width: uint(sum(r.widths)*itsDigit/pixelsPerDigit) - 2*itsDigit, Height: uint(c.Rows * itsRow)},
		Legend:     excelize.ChartLegend{Position: "bottom", Font: chartFont(9)},
		XAxis:      c.X.excel(c.Kind == XY),
		YAxis:      c.Y.excel(true),
		VaryColors: new(false),
		GapWidth:   new(uint(60)),
	}
	if len(c.Series) < 2 {
		chart.Legend.Position = "none"
	}
	if c.Kind == Bars {
		chart.Overlap, chart.XAxis.ReverseOrder = new(100), true
		chart.YAxis.TickLabelPosition = excelize.ChartTickLabelHigh
	}
	for _, s := range c.Series {
		chart.Series = append(chart.Series, s.excel())
	}
	r.fail(r.file.AddChart(r.name, Ref(0, r.at), chart))
	r.at += c.Rows + 1
}

func (a Axis) excel(grid bool) excelize.ChartAxis {
	return excelize.ChartAxis{
		Title: chartTitle(a.Title, 9), Font: *chartFont(9), NumFmt: excelize.ChartNumFmt{CustomNumFmt: string(a.Format)},
		Minimum: a.Min, Maximum: a.Max, MajorUnit: a.Step, MajorGridLines: grid, TickLabelPosition: excelize.ChartTickLabelLow,
	}
}

func (s Series) excel() excelize.ChartSeries {
	e := excelize.ChartSeries{
		Name: s.Name, Categories: s.X, Values: s.Y, Fill: solid(s.Colour),
		Line:   excelize.LineOptions{Type: excelize.LineNone, Width: 1.75},
		Marker: excelize.ChartMarker{Symbol: "none", Fill: solid(s.Colour)},
	}
	if s.Line {
		e.Line.Type = excelize.LineSolid
	}
	if s.Thin {
		e.Line.Width = 1
	}
	if s.Dashed {
		e.Line.Dash = excelize.LineDashDash
	}
	if s.Markers {
		e.Marker.Symbol = "circle"
	}
	return e
}

func chartFont(size float64) *excelize.Font {
	return &excelize.Font{Family: "Arial", Size: size, Color: "333333", Bold: size > 10}
}

func chartTitle(text string, size float64) excelize.ChartTitle {
	if text == "" {
		return excelize.ChartTitle{}
	}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: label(text), Font: chartFont(size)}}}
}

// Picture adds a PNG, JPEG or GIF picture, as large as fits in so many pixels
// each way. The description is for readers who cannot see it.
func (s *Sheet) Picture(data []byte, width, height float64, description string) error {
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil || config.Width == 0 || config.Height == 0 {
		return fmt.Errorf("%s is not a PNG, JPEG or GIF picture", description)
	}
	scale := min(width/float64(config.Width), height/float64(config.Height))
	p := &picture{rows: int(math.Ceil(scale * float64(config.Height) / rowPixels))}
	p.Picture = excelize.Picture{Extension: "." + format, File: data, Format: &excelize.GraphicOptions{
		AltText: label(description), ScaleX: scale, ScaleY: scale, Positioning: "oneCell", LockAspectRatio: true,
	}}
	s.add(p, p.rows)
	return nil
}

type picture struct {
	excelize.Picture
	rows int
}

func (p *picture) write(r *rows) {
	r.fail(r.file.AddPictureFromBytes(r.name, Ref(0, r.at), &p.Picture))
	r.at += p.rows
}
