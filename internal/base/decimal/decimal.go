// Package decimal keeps sums and products of decimals free of binary noise.
package decimal

import (
	"math"
	"strconv"
)

// Round rounds to the 15 digits that a spreadsheet works with, which takes the
// binary noise off a calculated value: 0.30000000000000004 is 0.3.
func Round(x float64) float64 {
	if x == math.Trunc(x) || math.Abs(x) < 1e8 && math.Round(x*1e6)/1e6 == x { // few digits already
		return x
	}
	var buffer [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], x, 'e', 14, 64)), 64)
	return rounded
}

// Denoised takes an amount that is within the noise of its sums for none.
func Denoised(amount, noise float64) float64 {
	if amount <= noise {
		return 0
	}
	return amount
}

// Compare orders two sums. They tie within some noise, and within that of adding them up.
func Compare(a, b, noise float64) int {
	const adding = 1e-13
	switch {
	case math.Abs(a-b) <= noise+float64(adding*min(math.Abs(a), math.Abs(b))):
		return 0
	case a < b:
		return -1
	}
	return 1
}
