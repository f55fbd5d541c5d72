package chart

import (
	"math"
	"strconv"
)

// Axis is a range of values, and those of them that are labelled.
type Axis struct {
	Min, Max float64
	// Root spaces values by their square roots, so that small ones stay apart beside large ones.
	Root  bool
	Ticks []Tick
}

// Tick is a labelled value. Below is a second line, on an X axis.
type Tick struct {
	At           float64
	Label, Below string
}

// Share returns how far along the axis a value lies, from 0 to 1.
func (a Axis) Share(value float64) float64 {
	share := (value - a.Min) / (a.Max - a.Min)
	if a.Root {
		return math.Sqrt(share)
	}
	return share
}

// Linear returns an axis that covers a range with about so many round steps.
func Linear(low, high float64, steps int) Axis {
	if !(high-low > 1e-9*math.Abs(high)) {
		high = low + max(1, math.Abs(low))
	}
	step := Round((high - low) / float64(steps))
	first, last := math.Floor(low/step), math.Ceil(high/step)
	axis := Axis{Min: first * step, Max: last * step}
	for i := 0.0; i <= min(last-first, float64(steps+2)); i++ {
		axis.Ticks = append(axis.Ticks, Tick{At: (first + i) * step, Label: short((first + i) * step)})
	}
	return axis
}

// Root returns a square-root axis from 0 that covers high.
func Root(high float64) Axis {
	axis := Axis{Max: Linear(0, high, 10).Max, Root: true}
	for _, value := range []float64{0, Round(axis.Max / 100), Round(axis.Max / 16), Round(axis.Max / 4), axis.Max} {
		axis.Ticks = append(axis.Ticks, Tick{At: value, Label: short(value)})
	}
	return axis
}

// Round returns the least of 1, 2 and 5 times a power of ten that is not below x.
func Round(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= x {
			return digit * power
		}
	}
	return 10 * power
}

// short writes 25000 as 25k.
func short(value float64) string {
	suffix := ""
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size >= 1e12:
	case size >= 1e9:
		value, suffix = value/1e9, "G"
	case size >= 1e6:
		value, suffix = value/1e6, "M"
	case size >= 1e4:
		value, suffix = value/1e3, "k"
	}
	return strconv.FormatFloat(value, 'g', 6, 64) + suffix
}
