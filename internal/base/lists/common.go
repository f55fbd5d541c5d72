package lists

import (
	"slices"
	"sort"
)

// mostPairs bounds the work where items repeat. Past it, the nth of its kind is held only
// against those that are near the nth, and the result may be a little short.
const mostPairs = 20_000_000

// LongestCommon returns the indexes of the most items that both lists have in the same order, by
// the method of Hunt and Szymanski, which is n log n where items are unique.
func LongestCommon[T comparable](olds, news []T) (pairs [][2]int) {
	same := 0
	for ; same < min(len(olds), len(news)) && olds[same] == news[same]; same++ {
		pairs = append(pairs, [2]int{same, same})
	}
	positions := map[T][]int{}
	for j := same; j < len(news); j++ {
		positions[news[j]] = append(positions[news[j]], j)
	}
	type link struct {
		i, j   int
		before *link
	}
	// ends[n] closes the chain of n+1 pairs that ends earliest in news.
	var ends []*link
	reach, seen := 1+mostPairs/(2*max(1, len(olds)-same)), map[T]int{}
	for i := same; i < len(olds); i++ {
		alike, nth := positions[olds[i]], seen[olds[i]]
		seen[olds[i]]++
		for _, j := range slices.Backward(alike[min(len(alike), max(0, nth-reach)):min(len(alike), nth+reach+1)]) {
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
			pairs = append(pairs, [2]int{l.i, l.j})
		}
	}
	slices.Reverse(pairs[same:])
	return pairs
}

// OutOfTurn returns the fewest items of a new order whose moves explain it. Those that the old one lacks are among them.
func OutOfTurn[T comparable](olds, news []T) (moved []T) {
	next := 0
	for _, pair := range LongestCommon(olds, news) {
		moved, next = append(moved, news[next:pair[1]]...), pair[1]+1
	}
	return append(moved, news[next:]...)
}
