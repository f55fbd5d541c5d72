package draft

import (
	"cmp"
	"slices"
)

// Pack puts some units into a day from the front. Each position takes, of the units that break nothing,
// the one whose windows have the least room to spare. So a day ends as lightly as it can.
func (w *Draft) Pack(day *Day, units, kinds []int32) {
	var windows []*window
	for _, rule := range day.Line.rules {
		if r, ok := rule.shape.(*window); ok && r.limit > 0 {
			windows = append(windows, r)
		}
	}
	w.Set(day, units[:day.Fixed])
	heaps := gather(units[day.Fixed:], kinds)
	left := make([]int, len(windows))
	for i, r := range windows {
		left[i] = r.sum(units[day.Fixed:])
	}
	for day.Len < len(units) {
		for _, h := range heaps {
			// Other things equal, each kind comes at its own steady rate.
			h.urge = float64(len(h.units)) / float64(h.size) / float64(len(units)-day.Len) / 4
			for i, r := range windows {
				h.urge += float64(int(r.marks[h.units[0]])*left[i]*r.length) / float64(r.limit*(len(units)-day.Len))
			}
		}
		slices.SortStableFunc(heaps, func(a, b *heap) int { return cmp.Compare(b.urge, a.urge) })
		chosen := w.easiest(day, heaps)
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

// easiest returns the first heap whose next unit adds no strain, or else the one that adds least.
func (w *Draft) easiest(day *Day, heaps []*heap) (best int) {
	before, least := w.Strain, 0
	for i, h := range heaps {
		w.Splice(day, day.Len, 0, h.units[:1])
		added := w.Strain - before
		if w.Undo(); added <= 0 {
			return i
		} else if i == 0 || added < least {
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
	return slices.ContainsFunc(w.strains, func(b booking) bool {
		switch r := b.rule.shape.(type) {
		case *run:
			return b.change > 0 && r.pack == 1
		case *periods:
			return b.change > 0 && r.fewest == 0 && min(r.options.Int("from"), r.options.Int("to")) >= 0
		}
		return b.change > 0
	})
}
