package fit

import (
	"cmp"
	"slices"
)

// scale weighs the tasks so that no station can hold more than a known weight. Time is one such weight.
type scale struct {
	weight []int64
	total  int64
	// holds[k] is the weight that the first k stations hold together.
	holds []int64
}

func (l *line) newScale(weigh func(task int) int64, holds func(station int) int64) scale {
	s := scale{weight: make([]int64, len(l.time)), holds: make([]int64, l.stations+1)}
	for task := range s.weight {
		s.weight[task] = weigh(task)
		s.total += s.weight[task]
	}
	for station := range l.stations {
		// No more is ever asked for, and so the sum cannot overflow.
		s.holds[station+1] = s.holds[station] + min(holds(station), s.total)
	}
	return s
}

// stationsFor returns how many stations from one end it takes to hold a weight, or more than there are.
func (s *scale) stationsFor(end int, weight int64) int {
	if end == front {
		count, _ := slices.BinarySearch(s.holds, weight)
		return count
	}
	last := len(s.holds) - 1
	rest, _ := slices.BinarySearch(s.holds, s.holds[last]-weight+1)
	return last - min(rest, last+1) + 1
}

// rounding gives times other weights, of which a cycle holds no more than full: a dual feasible function.
type rounding struct {
	weigh func(time int64) int64
	full  int64
}

// byParts is Fekete and Schepers's rounding down to parts of a cycle. With 2 and 3 parts, it counts the tasks of over a half and over a third.
func byParts(cycle, parts int64) rounding {
	return rounding{full: parts * (parts - 1), weigh: func(time int64) int64 {
		if time*parts%cycle == 0 {
			return time * parts / cycle * (parts - 1)
		}
		return time * parts / cycle * parts
	}}
}

// byCount is Carlier, Clautiaux and Moukrim's: it counts how many tasks of some length each one displaces.
func byCount(cycle, length int64) rounding {
	full := cycle / length
	return rounding{full: 2 * full, weigh: func(time int64) int64 {
		switch {
		case 2*time > cycle:
			return 2 * (full - (cycle-time)/length)
		case 2*time == cycle:
			return full
		}
		return 2 * (time / length)
	}}
}

// withoutShort is Martello and Toth's: tasks below some length weigh nothing, and those that leave room only for them weigh a cycle.
func withoutShort(cycle, length int64) rounding {
	return rounding{full: cycle, weigh: func(time int64) int64 {
		switch {
		case time > cycle-length:
			return cycle
		case time < length:
			return 0
		}
		return time
	}}
}

// strongestRoundings returns the few that ask for the most stations. The times fall, and none is above the cycle.
func strongestRoundings(times []int64, cycle int64) []rounding {
	var families [3][]rounding
	for parts := int64(2); parts <= mostParts; parts++ {
		families[0] = append(families[0], byParts(cycle, parts))
	}
	lengths := slices.DeleteFunc(slices.Compact(slices.Clone(times)), func(t int64) bool { return t == 0 || 2*t > cycle })
	for i := 0; i < len(lengths); i += len(lengths)/mostLengths + 1 {
		families[1] = append(families[1], byCount(cycle, lengths[i]))
		families[2] = append(families[2], withoutShort(cycle, lengths[i]))
	}
	type rated struct {
		rounding
		stations float64
	}
	var strongest []rounding
	for _, family := range families {
		var all []rated
		for _, r := range family {
			var sum int64
			for _, time := range times {
				sum += r.weigh(time)
			}
			all = append(all, rated{r, float64(sum) / float64(r.full)})
		}
		slices.SortStableFunc(all, func(a, b rated) int { return cmp.Compare(b.stations, a.stations) })
		for _, r := range all[:min(len(all), roundingsOfAFamily)] {
			strongest = append(strongest, r.rounding)
		}
	}
	return strongest
}
