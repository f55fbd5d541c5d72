package draft

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework/shape"
)

// tally judges days by how many units of each mark they hold, in whatever order.
type tally struct {
	marks
	draft *Draft
	// judge takes what the day before has left owing, and returns what this one does.
	judge func(day *Day, counts []int, debt int) (strain, left int)
	// days is by rank.
	days []count
	// loose says that it stands for a rule of an earlier shop for good. It leaves alone a day that this shop has begun,
	// and the first days as long as they hold what is proven: counts cannot show that a run lies across two days.
	loose bool
	shop  int
}

type count struct {
	byMark       []int
	debt, strain int
	built        int
	// proven is nil, or byMark for [Day.Proven].
	proven   []int
	isProven bool
}

func newTally(w *Draft, line *Line, m marks, debt int, judge func(*Day, []int, int) (int, int)) *tally {
	t, kinds := &tally{marks: m, draft: w, judge: judge}, max(4, slices.Max(m)+1)
	for range line.Days {
		t.days = append(t.days, count{byMark: make([]int, kinds), debt: debt})
	}
	return t
}

// loosen makes it stand for a rule of an earlier shop.
func (t *tally) loosen(line *Line, shop int) {
	t.loose, t.shop = true, shop
	for rank, day := range line.Days {
		c := &t.days[rank]
		if c.isProven = day.Frozen; day.Frozen || shop >= len(day.Proven) { // a frozen day is never booked
			continue
		}
		c.proven = make([]int, len(c.byMark))
		for _, u := range day.Proven[shop] {
			if mark := t.marks[u]; mark != shape.PassedOver {
				c.proven[mark]++
			}
		}
	}
}

// alike is false for an empty slot, which the judge may count by itself.
func (t *tally) alike(_ *Line, a, b int32) bool {
	return t.marks[a] == t.marks[b] && a != t.draft.Empty && b != t.draft.Empty
}

func (t *tally) book(s span, sign int) (change int) {
	for _, u := range s.day.Line.Units[s.from:s.to] {
		if mark := t.marks[u]; mark != shape.PassedOver {
			t.days[s.day.rank].byMark[mark] += sign
		}
		t.days[s.day.rank].built += sign * bit(t.loose && s.day.Line.hasBuilt(t.shop, u))
	}
	for rank := s.day.rank; sign > 0; rank++ {
		c := &t.days[rank]
		strain, left := t.judge(s.day.Line.Days[rank], c.byMark, c.debt)
		wasProven := c.isProven
		if c.isProven = slices.Equal(c.byMark, c.proven) && (rank == 0 || t.days[rank-1].isProven); c.built > 0 || c.isProven {
			strain, left = 0, 0
		}
		change, c.strain = change+strain-c.strain, strain
		if t.draft.Work += int64(len(c.byMark)); rank+1 == len(t.days) || t.days[rank+1].debt == left && c.isProven == wasProven {
			break
		}
		t.days[rank+1].debt = left
	}
	return change
}

func (t *tally) spots(day *Day, visit func(int)) {
	for k, u := range day.Units() {
		if t.days[day.rank].strain > 0 && t.marks[u] > 0 {
			visit(day.Start + k)
		}
	}
}
