// Package mix does arithmetic on a demand.
package mix

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD[T int | int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// ShortestCycle divides a demand, which must have a unit, by its greatest common divisor.
func ShortestCycle(demand []int) (cycle []int, repeats int) {
	for _, units := range demand {
		repeats = GCD(repeats, units)
	}
	for _, units := range demand {
		cycle = append(cycle, units/repeats)
	}
	return cycle, repeats
}

// CeilDiv returns how many lots of a size it takes to hold so many units.
func CeilDiv(units, size int) int { return (units + size - 1) / size }

// Scramble hashes a number, so that a sum of such hashes tells one mix of numbers from another. No two have the same.
func Scramble(x uint64) uint64 {
	x = (x + 1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>29) * 0xBF58476D1CE4E5B9
	return x ^ x>>32
}
