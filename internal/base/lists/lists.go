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
