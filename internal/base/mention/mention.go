// Package mention matches a list of names to units that may share a name.
package mention

// Match returns each mention's index into units: the first mention of a name is the first
// unit of that name, and so on. It is -1 for a mention that has no unit left.
func Match[Unit any](mentions []string, units []Unit, nameOf func(Unit) string) []int {
	waiting := make(map[string][]int, len(mentions))
	matched := make([]int, len(mentions))
	for k, name := range mentions {
		waiting[name], matched[k] = append(waiting[name], k), -1
	}
	for u, left := 0, len(mentions); u < len(units) && left > 0; u++ {
		name := nameOf(units[u])
		if open := waiting[name]; len(open) > 0 {
			matched[open[0]], waiting[name] = u, open[1:]
			left--
		}
	}
	return matched
}

// Among is [Match] for mentions that are units themselves. One without a name stands for no unit
// in particular, even if some have none either.
func Among[Unit any](mentions, units []Unit, nameOf func(Unit) string) []int {
	names := make([]string, len(mentions))
	for k, unit := range mentions {
		names[k] = nameOf(unit)
	}
	matched := Match(names, units, nameOf)
	for k, name := range names {
		if name == "" {
			matched[k] = -1
		}
	}
	return matched
}
