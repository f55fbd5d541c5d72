package decimal

import "math"

// Sum adds numbers with Neumaier's compensation, so that the same terms in another
// order all but always give the same total, and equal scores tie.
type Sum struct{ sum, lost float64 }

// Add adds a term.
func (s *Sum) Add(term float64) {
	next := s.sum + term
	if math.Abs(s.sum) >= math.Abs(term) {
		s.lost += (s.sum - next) + term
	} else {
		s.lost += (term - next) + s.sum
	}
	s.sum = next
}

// Total returns the sum so far.
func (s *Sum) Total() float64 { return s.sum + s.lost }
