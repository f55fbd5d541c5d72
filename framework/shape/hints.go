package shape

import "github.com/mmsrun/mmsrun/framework/lineup"

// split returns the spread demand in two parts, for a marking of 0 and 1.
func (m marking) split() (others, selected []int) {
	var byMark [2][]int
	for _, unit := range lineup.SpreadOut(m.problem) {
		byMark[m.of[unit]] = append(byMark[m.of[unit]], unit)
	}
	return byMark[0], byMark[1]
}

// interleave puts each selected unit behind some number of the others, which must never fall.
func interleave(others, selected []int, behind func(i int) int) []int {
	units, placed := make([]int, 0, len(others)+len(selected)), 0
	for i, unit := range selected {
		due := behind(i)
		units, placed = append(append(units, others[placed:due]...), unit), due
	}
	return append(units, others[placed:]...)
}
