package level

import "math"

// Scale finds the power of ten that makes a set of decimals whole, so that sums
// of them are exact. Where there is none, it leaves the numbers as they are.
type Scale struct {
	factor, greatest float64
}

// wholeLimit keeps scaled numbers within the 15 digits that a float64 holds exactly.
const wholeLimit = 1e15

// NewScale returns the scale of the empty set.
func NewScale() *Scale { return &Scale{factor: 1} }

// Fit widens the scale to take one more number.
func (s *Scale) Fit(number float64) {
	if number > s.greatest {
		s.greatest = number
	}
	if number == math.Trunc(number) {
		return
	}
	for s.factor < wholeLimit && math.Round(number*s.factor)/s.factor != number {
		s.factor *= 10
	}
}

// Whole reports whether the scale makes every number an integer.
func (s *Scale) Whole() bool { return s.factor < wholeLimit && s.greatest*s.factor < wholeLimit }

// Factor returns what Apply multiplies by.
func (s *Scale) Factor() float64 {
	if !s.Whole() {
		return 1
	}
	return s.factor
}

// Apply scales one of the numbers.
func (s *Scale) Apply(number float64) float64 {
	if s.factor == 1 || !s.Whole() {
		return number
	}
	return math.Round(number * s.factor)
}
