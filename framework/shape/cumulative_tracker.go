package shape

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// mostWatched is the most positions, over all parts, that a tracker holds: 256 MB.
const mostWatched = 16 << 20

// shortageTracker recounts a move's span, for the parts that could be short there. What is used
// is the same as before at both its ends.
type shortageTracker struct {
	*shortage
	line []int
	// used and short are by stock. Up to its safeFrom, they hold what is used before each position, and what that lacks.
	used, short [][]float64
	// books is nil unless some parts are netted.
	books *nettingTracker
}

func (r *shortage) track(units []int) *shortageTracker {
	t := &shortageTracker{shortage: r, line: slices.Clone(units)}
	for j, s := range r.stocks {
		t.used, t.short = append(t.used, make([]float64, s.safeFrom+1)), append(t.short, make([]float64, s.safeFrom))
		t.walk(j, framework.Move{End: r.size}, true)
	}
	if r.netted != nil {
		t.books = r.netted.track(t.line)
	}
	return t
}

// concerns reports whether a move can make a difference to a part.
func (t *shortageTracker) concerns(s *stock, m framework.Move) bool {
	first, last := t.line[m.Start], t.line[m.End-1]
	return m.Start < s.safeFrom && (!isSwap(&m) || t.draw(s, first) != t.draw(s, last) || t.draw(s, first) > 0 && t.of[first] != t.of[last])
}

// walk recounts one part through a move's span, and keeps the result if asked to.
func (t *shortageTracker) walk(j int, m framework.Move, keep bool) (delta float64) {
	s := t.stocks[j]
	used, step := t.used[j][m.Start], s.stepAt(m.Start)
	for k := m.Start; k < min(m.End, s.safeFrom); k++ {
		if k == s.steps[step].end {
			step++
		}
		unit := t.line[m.Source(k)]
		draw := t.draw(s, unit)
		used += draw
		short := float64(t.of[unit]) * s.short(draw, used, s.steps[step].arrived)
		if delta += short - t.short[j][k]; keep {
			t.used[j][k+1], t.short[j][k] = used, short
		}
	}
	return delta / s.scale
}

// ample reports whether every step in a move's span has pieces to spare for whatever the move brings forward.
func (t *shortageTracker) ample(j int, m framework.Move) bool {
	s, used := t.stocks[j], t.used[j]
	if m.End > s.safeFrom && (m.Reverse || m.Tail > 1) {
		return false
	}
	// No position gains more than the tail's draws, or after a reversal those of the whole span.
	var gain float64
	switch {
	case m.Reverse:
		gain = used[m.End] - used[m.Start]
	case m.End > s.safeFrom:
		gain = float64(m.Tail) * t.draw(s, t.line[m.End-1])
	default:
		gain = used[m.End] - used[m.End-int(m.Tail)]
	}
	for i, end := s.stepAt(m.Start), min(m.End, s.safeFrom); i < len(s.steps) && s.steps[i].start < end; i++ {
		// The middle comes forward by as much as the head is longer than the tail.
		reached := min(s.steps[i].end+max(0, int(m.Head-m.Tail)), m.End)
		if reached > s.safeFrom || used[reached]+gain > s.steps[i].arrived {
			return false
		}
	}
	return true
}

func (t *shortageTracker) Delta(m framework.Move) (delta float64) {
	for j, s := range t.stocks {
		if t.concerns(s, m) && !t.ample(j, m) {
			delta += t.walk(j, m, false)
		}
	}
	if t.books != nil {
		delta += t.books.walk(m, false)
	}
	return delta
}

func (t *shortageTracker) Apply(m framework.Move) {
	for j, s := range t.stocks {
		if t.concerns(s, m) {
			t.walk(j, m, true)
		}
	}
	if t.books != nil {
		t.books.walk(m, true)
	}
	framework.Rearrange(m, t.line)
}

// Spots gives the units that wait.
func (t *shortageTracker) Spots(positions []int) []int {
	all := t.short
	if t.books != nil {
		all = append(slices.Clip(all), t.books.short)
	}
	for _, shorts := range all {
		for k, short := range shorts {
			if short > 0 {
				positions = append(positions, k)
			}
		}
	}
	return positions
}
