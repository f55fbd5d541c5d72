package station

import "slices"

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
	work := s.Work(unit) + s.Setup(r.Last, unit)
	window := r.Start + work
	r.Worker = Worker{max(0, window-s.Cycle), s.lastAfter(r.Last, unit)}
	if finish := r.lag + work; finish > r.furthest {
		r.furthest = finish
		// The previous units may be cut short, which leaves the worker a cycle of the window.
		// Only if the day needs more than that must the window hold their work too.
		for _, earlier := range slices.Backward(s.past[w]) {
			if finish <= s.Cycle+s.Noise {
				break
			}
			finish += earlier - s.Cycle
			window = max(window, finish)
		}
	}
	r.lag += work - s.Cycle
	return window
}

// LeastWindow returns the least window, a cycle or more, in which a sequence needs no helper.
func (s *Station) LeastWindow(units []int) float64 {
	crew, w, window := s.Reaches(), 0, s.Cycle
	for _, unit := range units {
		window = max(window, s.Stretch(&crew[w], w, int32(unit)))
		if w++; w == len(crew) {
			w = 0
		}
	}
	return window
}
