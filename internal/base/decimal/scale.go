package decimal

import "math"

// Scale finds the power of ten that makes a set of decimals whole, so that sums
// of them are exact. Where there is none, it leaves the numbers as they are.
type Scale struct {
	factor, greatest float64
}

const (
	// wholeLimit keeps scaled numbers within the 15 digits that a float64 holds exactly.
	wholeLimit = 1e15
	// shortLimit has more digits than anyone measures.
	shortLimit = 1e12
)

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

// Noise returns the share by which a number may miss what was meant. It is 0 for short decimals,
// which are taken as written. A longer one, such as 3600/55, may have been cut to 15 digits.
func (s *Scale) Noise() float64 {
	if s.Whole() && (s.factor == 1 || s.greatest*s.factor < shortLimit) {
		return 0
	}
	return 8e-15
}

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

// NoiseOf returns the most by which a sum of so many scaled terms, of some size at most, is off.
func (s *Scale) NoiseOf(terms int, size float64) float64 {
	return float64(terms) * s.Noise() * size
}

// MakeWhole scales some rows in place, by the scale that fits them all.
func MakeWhole(rows [][]float64) *Scale {
	scale := NewScale()
	for _, row := range rows {
		for _, number := range row {
			scale.Fit(number)
		}
	}
	for _, row := range rows {
		for i := range row {
			row[i] = scale.Apply(row[i])
		}
	}
	return scale
}
