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
