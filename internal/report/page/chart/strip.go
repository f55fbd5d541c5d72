package chart

import (
	"fmt"
	"html/template"
	"math"
	"slices"
)

// stripWidth is the number of steps in which a strip is drawn, however long its range.
const stripWidth = 1200

// Strip is a bar that is painted in places, such as where along a day something happens.
// It takes the size that the page gives it.
type Strip struct {
	label  string
	length float64
	layers []layer
}

type layer struct {
	Class   string
	painted [stripWidth]bool
}

// NewStrip returns a bare strip for the range from 0 to length. The label
// describes it to those who cannot see it.
func NewStrip(label string, length int) *Strip { return &Strip{label: label, length: float64(length)} }

// Paint covers a range, never too thinly to see. A class lies over those that were first painted before it.
func (s *Strip) Paint(class string, from, to int) {
	i := slices.IndexFunc(s.layers, func(l layer) bool { return l.Class == class })
	if i < 0 {
		i, s.layers = len(s.layers), append(s.layers, layer{Class: class})
	}
	const thinnest = 3
	step := func(at int) int { return int(math.Round(min(max(float64(at)/s.length, 0), 1) * stripWidth)) }
	first := min(step(from), stripWidth-thinnest)
	for x := first; x < max(step(to), first+thinnest); x++ {
		s.layers[i].painted[x] = true
	}
}

// Path returns the outline of what is painted.
func (l *layer) Path() string {
	var path []byte
	for x := 0; x < stripWidth; x++ {
		from := x
		for x < stripWidth && l.painted[x] {
			x++
		}
		if x > from {
			path = fmt.Appendf(path, "M%d 0H%dV1H%dz", from, x, from)
		}
	}
	return string(path)
}

// SVG draws the strip.
func (s *Strip) SVG() (template.HTML, error) {
	return render("strip", map[string]any{"Label": s.label, "Width": stripWidth, "Layers": s.layers})
}
