package draft

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Pack puts some units into a day from the front. Each position takes, of the units that break nothing,
// the one whose windows have the least room to spare. So a day ends as lightly as it can.
func (w *Draft) Pack(ctx context.Context, day *Day, units, kinds []int32) {
	var windows []*window
	for _, rule := range day.Line.rules {
		if r, ok := rule.follower.(*window); ok && r.most > 0 {
			windows = append(windows, r)
		}
	}
	w.Set(day, units[:day.Fixed])
	quick := slices.DeleteFunc(slices.Clone(day.Line.rules), func(rule *Rule) bool { return rule.remembers })
	heaps := gather(units[day.Fixed:], kinds)
	left := make([]int, len(windows))
	for i, r := range windows {
		left[i] = r.sum(units[day.Fixed:])
	}
	for day.Len < len(units) {
		if ctx.Err() != nil {
			w.Set(day, units)
			return
		}
		for _, h := range heaps {
			// Other things equal, each kind comes at its own steady rate.
			h.urge = float64(len(h.units)) / float64(h.size) / float64(len(units)-day.Len) / 4
			for i, r := range windows {
				h.urge += float64(int(r.marks[h.units[0]])*left[i]*r.Length) / float64(r.most*(len(units)-day.Len))
			}
		}
		slices.SortStableFunc(heaps, func(a, b *heap) int { return cmp.Compare(b.urge, a.urge) })
		chosen := w.easiest(day, heaps, quick)
		h := heaps[chosen]
		w.Splice(day, day.Len, 0, h.units[:1])
		w.Commit()
		for i, r := range windows {
			left[i] -= int(r.marks[h.units[0]])
		}
		if h.units = h.units[1:]; len(h.units) == 0 {
			heaps = slices.Delete(heaps, chosen, chosen+1)
		}
	}
}

// heap is the units of one kind that are still to be placed.
type heap struct {
	units []int32
	size  int
	urge  float64
}

// gather makes a heap of each kind. Where nearly every unit is of its own, neighbouring kinds share one.
func gather(units, kinds []int32) (heaps []*heap) {
	const mostHeaps = 256
	byKind := map[int32]*heap{}
	for _, u := range units {
		h := byKind[kinds[u]]
		if h == nil && len(heaps) < mostHeaps {
			h = new(heap)
			heaps = append(heaps, h)
		} else if h == nil {
			h = heaps[len(byKind)%mostHeaps]
		}
		byKind[kinds[u]], h.units, h.size = h, append(h.units, u), h.size+1
	}
	return heaps
}

// easiest returns the first heap whose next unit adds no strain, or else the one that adds least. Some rules are quick to ask.
func (w *Draft) easiest(day *Day, heaps []*heap, quick []*Rule) (best int) {
	all, before, least := day.Line.rules, w.Strain, math.MaxInt
	adds := func(h *heap, rules []*Rule) int {
		day.Line.rules = rules
		w.Splice(day, day.Len, 0, h.units[:1])
		added := w.Strain - before
		w.Undo()
		day.Line.rules = all
		return added
	}
	for i, h := range heaps {
		if adds(h, quick) <= 0 && (len(quick) == len(all) || adds(h, all) <= 0) {
			return i
		}
	}
	for i, h := range heaps {
		if added := adds(h, all); added < least {
			best, least = i, added
		}
	}
	return best
}

// Shed takes out of the days whatever breaks a rule. It is the last resort, since it looks for nothing better.
func (w *Draft) Shed() {
	saved := w.Save(nil)
	for _, day := range slices.Backward(w.Days) {
		w.Set(day, saved[day.Index][:min(day.Fixed, day.Len)])
	}
	for _, day := range w.Days {
		bearable, kept := w.Strain, day.Len
		for _, u := range saved[day.Index][day.Len:] {
			if day.Fixed >= day.Slots {
				break
			}
			// A minimum or a pack is short before it is met, so it refuses no unit.
			if w.Splice(day, day.Len, 0, []int32{u}); w.Lasts() {
				w.Undo()
			}
			if w.Commit(); w.Strain <= bearable {
				kept = day.Len
			}
		}
		w.Set(day, slices.Clone(day.Units()[:kept]))
	}
}

// Lasts reports whether the splices have strained a rule that no further unit can ease.
func (w *Draft) Lasts() bool {
	return slices.ContainsFunc(w.strains, func(b booking) bool { return b.change > 0 && b.rule.lasts() })
}

func (r *Rule) lasts() bool {
	switch r := r.follower.(type) {
	case *run:
		return r.Pack <= 1
	case *stall:
		return false
	case *tally:
		return !r.loose
	case *periods:
		from, _ := r.From.(int)
		to, _ := r.To.(int)
		return r.Least == 0 && min(from, to) >= 0
	}
	return true
}
