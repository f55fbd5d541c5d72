package beam

import (
	"math"
	"math/bits"
	"slices"
)

// candidate is a node's child, not yet built. Price is the priced terms' part of its rank.
type candidate struct {
	rank, price   float64
	parent, class int32
}

// shortlist keeps the candidates of least rank, the first of equals, in the order
// that they came. So the outcome is the same however the nodes are split among lists.
type shortlist struct {
	kept  []candidate
	ranks []float64
	width int
	// limit is the rank that a candidate must beat.
	limit float64
}

func (s *shortlist) reset(width int, limit float64) {
	s.kept, s.width, s.limit = s.kept[:0], width, limit
}

func (s *shortlist) offer(c candidate) {
	if c.rank < s.limit {
		if s.kept = append(s.kept, c); len(s.kept) >= 2*s.width+16 {
			s.trim()
		}
	}
}

func (s *shortlist) trim() {
	if len(s.kept) <= s.width {
		return
	}
	s.ranks = s.ranks[:0]
	for _, c := range s.kept {
		s.ranks = append(s.ranks, c.rank)
	}
	s.limit = nth(s.ranks, s.width-1)
	ties := 0
	for _, rank := range s.ranks[:s.width] {
		if rank == s.limit {
			ties++
		}
	}
	kept := s.kept[:0]
	for _, c := range s.kept {
		if c.rank == s.limit {
			ties--
		}
		if c.rank < s.limit || c.rank == s.limit && ties >= 0 {
			kept = append(kept, c)
		}
	}
	s.kept = kept
}

// nth returns the value that sorting would put at index n, and moves the smaller ones before it.
func nth(values []float64, n int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[low+(high-low)/2], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n <= j:
			high = j
		case n >= i:
			low = i
		default:
			return values[n]
		}
	}
	return values[n]
}

// chooser merges the workers' shortlists, position after position.
type chooser struct {
	merged shortlist
	// worst is the last position's worst rank, and rise a running mean of its growth.
	worst, rise float64
	steps       int
	table       []entry
}

type entry struct {
	identity uint64
	// place is the candidate's index plus one, or 0.
	place int32
}

// guessLimit returns a rank that enough candidates will probably beat, which saves looking at the rest.
func (c *chooser) guessLimit() float64 {
	if c.steps < 8 || len(c.merged.kept) < 32 {
		return math.Inf(1)
	}
	return c.worst + limitMargin*math.Abs(c.rise)
}

func (c *chooser) choose(workers []worker, width int) []candidate {
	c.merged.reset(width, math.Inf(1))
	for i := range workers {
		c.merged.kept = append(c.merged.kept, workers[i].kept...)
	}
	c.merged.trim()
	return c.merged.kept
}

// distinct keeps the best of the candidates that share an identity.
func (c *chooser) distinct(candidates []candidate, identity func(candidate) uint64) []candidate {
	shift := bits.LeadingZeros64(uint64(2 * len(candidates)))
	c.table = slices.Grow(c.table[:0], 1<<(64-shift))[:1<<(64-shift)]
	clear(c.table)
	kept, worst := candidates[:0], math.Inf(-1)
	for _, next := range candidates {
		worst = max(worst, next.rank)
		id := identity(next)
		slot := int(id >> shift)
		for c.table[slot].place != 0 && c.table[slot].identity != id {
			slot = (slot + 1) & (len(c.table) - 1)
		}
		if place := c.table[slot].place; place == 0 {
			kept = append(kept, next)
			c.table[slot] = entry{id, int32(len(kept))}
		} else if next.rank < kept[place-1].rank {
			kept[place-1] = next
		}
	}
	c.steps++
	c.rise += (worst - c.worst - c.rise) / float64(min(c.steps, 8))
	c.worst = worst
	return kept
}
