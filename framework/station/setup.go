package station

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// values numbers the values of one attribute.
type values struct {
	numbers map[string]int32
	// of is by unit.
	of []int32
}

func (ln *line) valuesOf(attribute string) *values {
	if known := ln.values[attribute]; known != nil {
		return known
	}
	v := &values{numbers: map[string]int32{}}
	for _, unit := range ln.units {
		name, _ := ln.problem.Attribute(unit, attribute)
		if _, seen := v.numbers[name]; !seen {
			v.numbers[name] = int32(len(v.numbers))
		}
		v.of = append(v.of, v.numbers[name])
	}
	ln.values[attribute] = v
	return v
}

type setup struct {
	*values
	// usual holds the one time of any change that times does not have. A row of times may be nil.
	usual []float64
	times [][]float64
}

func (ln *line) setup(described framework.Setup) setup {
	s := setup{values: ln.valuesOf(described.Attribute), usual: []float64{described.Time}}
	s.times = make([][]float64, len(s.numbers))
	for old, row := range described.Times {
		from, met := s.numbers[old]
		if !met {
			continue
		}
		s.times[from] = slices.Repeat(s.usual, len(s.numbers))
		for name, seconds := range row {
			if to, met := s.numbers[name]; met && to != from {
				s.times[from][to] = seconds
			}
		}
	}
	return s
}

// extremes returns the shortest and the longest time of any change.
func (s *setup) extremes() (shortest, longest float64) {
	shortest, longest = s.usual[0], s.usual[0]
	for _, row := range s.times {
		if row != nil {
			shortest, longest = min(shortest, slices.Min(row)), max(longest, slices.Max(row))
		}
	}
	return shortest, longest
}

// Setup returns what a unit takes longer behind a worker's last.
func (s *Station) Setup(last, unit int32) (seconds float64) {
	for i := 0; i < len(s.setups) && last >= 0 && !s.empty[unit]; i++ {
		setup := &s.setups[i]
		switch from, to := setup.of[last], setup.of[unit]; {
		case from == to:
		case setup.times[from] != nil:
			seconds += setup.times[from][to]
		default:
			seconds += setup.usual[0]
		}
	}
	return seconds
}

// KeepsSetup reports whether a unit leaves its worker set up for an earlier one.
func (s *Station) KeepsSetup(unit int32) bool { return len(s.setups) > 0 && s.empty[unit] }

func (s *Station) lastAfter(last, unit int32) int32 {
	if s.KeepsSetup(unit) {
		return last
	}
	return unit
}

// Alike reports whether the station cannot tell two units apart.
func (s *Station) Alike(a, b int32) bool {
	for i := range s.setups {
		if s.setups[i].of[a] != s.setups[i].of[b] || s.empty[a] != s.empty[b] {
			return false
		}
	}
	return s.Work(a) == s.Work(b)
}

// LongestSetup returns the most that setups add to one unit.
func (s *Station) LongestSetup() (seconds float64) {
	for i := range s.setups {
		_, longest := s.setups[i].extremes()
		seconds += longest
	}
	return seconds
}

// LeastSetups returns what setups add to any day: some worker must change to each value,
// unless one is set up for it, or begins with it.
func (s *Station) LeastSetups() (seconds float64) {
	for i := range s.setups {
		setup, wanted, free := &s.setups[i], map[int32]bool{}, 0
		for unit, product := range s.products[:s.previous] {
			if s.problem.Demand[product] > 0 && !s.empty[unit] {
				wanted[setup.of[unit]] = true
			}
		}
		for _, w := range s.First {
			if w.Last < 0 {
				free++
			} else {
				delete(wanted, setup.of[w.Last])
			}
		}
		shortest, _ := setup.extremes()
		seconds += float64(float64(max(0, len(wanted)-free)) * shortest)
	}
	return seconds
}
