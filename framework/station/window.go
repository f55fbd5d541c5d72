package station

import (
	"math"
	"slices"
)

// Reach follows a worker who is never stopped, to find the least window that needs no helper.
type Reach struct {
	// Worker has begun the day with no backlog.
	Worker
	// lag is the day's work less its cycles so far, and furthest the latest finish that goes with it.
	lag, furthest float64
}

// Reaches returns the crew at the start of the day.
func (s *Station) Reaches() []Reach {
	crew := make([]Reach, len(s.First))
	for w := range crew {
		crew[w].Last = s.First[w].Last
	}
	return crew
}

// Stretch has worker number w do a unit, and returns a window that the day needs. The greatest
// of these, and of Cycle, is the least that will do.
func (s *Station) Stretch(r *Reach, w int, unit int32) float64 {
	work := s.Work(unit)
	if len(s.setups) > 0 {
		work += s.Setup(r.Last, unit)
	}
	window, finish := r.Start+work, r.lag+work
	late := window - s.Cycle
	r.Start, r.Last, r.lag = (math.Abs(late)+late)/2, s.lastAfter(r.Last, unit), finish-s.Cycle
	if finish > r.furthest {
		r.furthest = finish
		return max(window, s.withPrevious(w, finish))
	}
	return window
}

// withPrevious returns the window for a finish that counts from the day's start. The previous units may be
// cut short, which leaves the worker a cycle of the window. Only if the day needs more must it hold their work too.
func (s *Station) withPrevious(w int, finish float64) (window float64) {
	for _, earlier := range slices.Backward(s.past[w]) {
		if finish <= s.Cycle+s.Noise {
			break
		}
		finish += earlier - s.Cycle
		window = max(window, finish)
	}
	return window
}

// LeastWindow returns the least window, a cycle or more, in which a sequence needs no helper.
func (s *Station) LeastWindow(units []int) float64 {
	crew, w, window := s.Reaches(), 0, s.Cycle
	for _, unit := range units {
		if needed := s.Stretch(&crew[w], w, int32(unit)); needed > window {
			window = needed
		}
		if w++; w == len(crew) {
			w = 0
		}
	}
	return window
}
