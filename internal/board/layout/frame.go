package layout

import "slices"

// Fixed is a unit that keeps its position.
type Fixed struct{ Position, Unit int }

// Frame is a day of which only the fixed units are in place.
type Frame struct {
	// Free lists the other positions.
	Free  []int
	units []int
}

// NewFrame takes fixed units in rising order of position. One that a shorter day has no position for comes as late as it can.
func NewFrame(fixed []Fixed, free int) Frame {
	const open = -1
	f := Frame{units: slices.Repeat([]int{open}, len(fixed)+free)}
	next := len(f.units)
	for _, kept := range slices.Backward(fixed) {
		next = min(kept.Position, next-1)
		f.units[next] = kept.Unit
	}
	for k, unit := range f.units {
		if unit == open {
			f.Free = append(f.Free, k)
		}
	}
	return f
}

// Fill returns the day with a unit in each free position, in order.
func (f Frame) Fill(units []int) []int {
	filled := slices.Clone(f.units)
	for i, k := range f.Free {
		filled[k] = units[i]
	}
	return filled
}
