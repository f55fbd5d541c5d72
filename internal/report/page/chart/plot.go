// Package chart draws small SVG charts for a page. It lays out shapes only: the
// page's style sheet colours them, by class.
package chart

import (
	_ "embed"
	"html/template"
	"math"
	"strconv"
	"strings"
)

//go:embed charts.html
var source string

var templates = template.Must(template.New("").Funcs(template.FuncMap{"px": px}).Parse(source))

func render(name string, data any) (template.HTML, error) {
	var svg strings.Builder
	err := templates.ExecuteTemplate(&svg, name, data)
	return template.HTML(svg.String()), err
}

// px writes a coordinate as finely as a printer can show it.
func px(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }

// Plot is a chart with two axes.
type Plot struct {
	// Label describes the chart to those who cannot see it.
	Label         string
	Width, Height float64
	X, Y          Axis
	// Series are drawn in order, so the last is on top.
	Series []Series
}

// Shape is how a series joins its points.
type Shape int

// The shapes. In all but Line, a point holds from the X before it, or from the axis's start.
const (
	Line  Shape = iota // straight from point to point, with a gap where Y is NaN
	Steps              // level at each Y
	Band               // filled between each Low and Y
)

// Series is a run of points.
type Series struct {
	Name, Class string
	Shape       Shape
	// Marker, from 1, picks a symbol for each point, so that colour is not all that tells series apart.
	Marker int
	Points []Point
}

// Point is one value of a series. A marked point shows its Note when pointed at.
type Point struct {
	X, Y, Low float64
	Note      string
}

// frame is a plot with the edges of the area inside its axes.
type frame struct {
	Plot
	Left, Right, Top, Bottom float64
}

// SVG draws the plot.
func (p Plot) SVG() (template.HTML, error) {
	const character, line, gap = 6, 13, 8
	f := frame{Plot: p, Left: 4*character + gap, Right: p.Width - 2*gap, Top: gap, Bottom: p.Height - line - gap}
	for _, tick := range p.Y.Ticks {
		f.Left = max(f.Left, float64(character*len(tick.Label)+gap))
	}
	if len(p.X.Ticks) > 0 && p.X.Ticks[0].Below != "" {
		f.Bottom -= line
	}
	return render("plot", f)
}

// Across returns where a value of the X axis lies.
func (f frame) Across(x float64) float64 { return f.Left + f.X.Share(x)*(f.Right-f.Left) }

// Up returns where a value of the Y axis lies.
func (f frame) Up(y float64) float64 { return f.Bottom - f.Y.Share(y)*(f.Bottom-f.Top) }

// Path returns the outline of a series.
func (f frame) Path(s Series) string {
	var path strings.Builder
	pen, from := "M", px(f.Left)
	for _, point := range s.Points {
		x, y := px(f.Across(point.X)), px(f.Up(point.Y))
		switch {
		case math.IsNaN(point.Y):
			pen = "M"
			continue
		case s.Shape == Line:
			path.WriteString(pen + x + " " + y)
		case s.Shape == Steps:
			path.WriteString(pen + from + " " + y + "H" + x)
		case point.Y != point.Low:
			path.WriteString("M" + from + " " + y + "H" + x + "V" + px(f.Up(point.Low)) + "H" + from + "z")
		}
		pen, from = "L", x
	}
	return path.String()
}

// Symbol returns the outline of a series' marker at a point, or "" if there is none to draw.
func (f frame) Symbol(s Series, point Point) string {
	if math.IsNaN(point.Y) {
		return ""
	}
	return "M" + px(f.Across(point.X)) + " " + px(f.Up(point.Y)) + s.Symbol()
}

// Symbol returns the outline of the series' marker, from its centre.
func (s Series) Symbol() string {
	symbols := []string{
		"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.2-3.2h6.4v6.4h-6.4z", "m0-4.5l4.2 7.5h-8.4z", "m0-4.8l4.8 4.8-4.8 4.8-4.8-4.8z",
		"m0 4.5l4.2-7.5h-8.4z", "m-3.5-3.5l7 7m0-7l-7 7", "m-4.5 0h9m-4.5-4.5v9", "m4.5 0l-7.5 4.2v-8.4z", "m-4.5 0l7.5 4.2v-8.4z",
	}
	return symbols[(s.Marker-1)%len(symbols)]
}

// Key draws a sample of the series, for a legend.
func (s Series) Key() (template.HTML, error) { return render("key", s) }
