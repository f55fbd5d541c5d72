package difference

import (
	"slices"
	"sort"
)

// mostPairs bounds the work where names repeat. Past it, the nth unit of a name is held only
// against those of that name that are near the nth, and a few more may count as moved than need to.
const mostPairs = 20_000_000

// longestCommon returns the most units that both lists have in the same order, by the method of
// Hunt and Szymanski, which is n log n where names are unique.
func longestCommon(olds, news []*unit) (pairs [][2]*unit) {
	for len(olds) > 0 && len(news) > 0 && olds[0].name == news[0].name {
		pairs, olds, news = append(pairs, [2]*unit{olds[0], news[0]}), olds[1:], news[1:]
	}
	positions := map[string][]int{}
	for j, u := range news {
		positions[u.name] = append(positions[u.name], j)
	}
	type link struct {
		i, j   int
		before *link
	}
	// ends[n] closes the chain of n+1 pairs that ends earliest in news.
	var ends []*link
	reach, seen := 1+mostPairs/(2*max(1, len(olds))), map[string]int{}
	for i, u := range olds {
		same, nth := positions[u.name], seen[u.name]
		seen[u.name]++
		for _, j := range slices.Backward(same[min(len(same), max(0, nth-reach)):min(len(same), nth+reach+1)]) {
			n := sort.Search(len(ends), func(n int) bool { return ends[n].j >= j })
			if n == len(ends) {
				ends = append(ends, nil)
			} else if ends[n].j == j {
				continue
			}
			if ends[n] = (&link{i: i, j: j}); n > 0 {
				ends[n].before = ends[n-1]
			}
		}
	}
	if len(ends) > 0 {
		for l := ends[len(ends)-1]; l != nil; l = l.before {
			pairs = append(pairs, [2]*unit{olds[l.i], news[l.j]})
		}
	}
	return pairs
}
