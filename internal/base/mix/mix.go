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
