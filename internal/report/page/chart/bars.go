package chart

import (
	"fmt"
	"html/template"
	"slices"
)

// Bars is rows of bars along a range of whole numbers, such as who holds which place when.
// It takes the size that the page gives it.
type Bars struct {
	label          string
	from, to, rows int
	// gap is the share of a step that is left between a bar and the next.
	gap    float64
	layers []barLayer
}

type barLayer struct {
	Class string
	bars  []bar
	gap   float64
}

type bar struct{ row, from, to int }

// NewBars returns empty rows. Unless they are parted, bars of a class that touch become one.
func NewBars(label string, from, to, rows int, parted bool) *Bars {
	b := &Bars{label: label, from: from, to: to, rows: rows}
	if parted {
		b.gap = 0.3
	}
	return b
}

// Add draws as much of a bar as is in the range.
func (b *Bars) Add(class string, row, from, to int) {
	next := bar{row, max(from, b.from) - b.from, min(to, b.to) - b.from}
	if next.from >= next.to {
		return
	}
	i := slices.IndexFunc(b.layers, func(l barLayer) bool { return l.Class == class })
	if i < 0 {
		i, b.layers = len(b.layers), append(b.layers, barLayer{Class: class, gap: b.gap})
	}
	l := &b.layers[i]
	if last := len(l.bars) - 1; b.gap == 0 && last >= 0 && l.bars[last].row == row && l.bars[last].to == next.from {
		l.bars[last].to = next.to
	} else {
		l.bars = append(l.bars, next)
	}
}

// Path returns a line for each bar.
func (l *barLayer) Path() string {
	var path []byte
	for _, b := range l.bars {
		path = fmt.Appendf(path, "M%d %dh%.6g", b.from, b.row, float64(b.to-b.from)-l.gap)
	}
	return string(path)
}

// SVG draws the bars.
func (b *Bars) SVG() (template.HTML, error) {
	return render("bars", map[string]any{"Label": b.label, "Width": b.to - b.from, "Rows": b.rows, "Layers": b.layers})
}
