// Package lists holds what package slices lacks.
package lists

import "slices"

// Map applies convert to every item. It returns nil for none.
func Map[From, To any](items []From, convert func(From) To) []To {
	converted := slices.Grow([]To(nil), len(items))
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

// AppendNew appends the names that the list does not have yet.
func AppendNew[T comparable](list []T, names ...T) []T {
	for _, name := range names {
		if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}

// OrEmpty keeps a list from being null in JSON.
func OrEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// Distinct returns the first of each item.
func Distinct[T comparable](items []T) []T {
	seen := make(map[T]bool, len(items))
	return slices.DeleteFunc(slices.Clone(items), func(item T) (repeats bool) {
		repeats, seen[item] = seen[item], true
		return repeats
	})
}

// Indexes returns those of a list of some length.
func Indexes(count int) []int {
	indexes := make([]int, count)
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// Sum adds numbers up, from the first on.
func Sum[T int | float64](numbers []T) (total T) {
	for _, number := range numbers {
		total += number
	}
	return total
}

// Count returns how many items pass a test.
func Count[T any](items []T, passes func(T) bool) (count int) {
	for _, item := range items {
		if passes(item) {
			count++
		}
	}
	return count
}
