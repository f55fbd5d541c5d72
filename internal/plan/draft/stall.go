package draft

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework/shape"
)

// stall follows what a hard [shape.Run] that carries over leaves open. A day's last run is never too short, but nothing else
// may come until it is long enough. So it must not keep the line from orders that wait in the backlog.
type stall struct {
	*run
	line *Line
	// fixed is by rank: the positions that no search can help.
	fixed []int
	// firsts is by unit: the rank of the first day that may have it, one more than the last for a later one, or -1.
	firsts []int
	// waiting counts the backlog by mark and then by those ranks, and left by mark alone.
	waiting [][]int
	left    []int
	// lone marks, where the draft does not have the rule's order, the units of which there are too few for a run. Any is the last run.
	lone    []bool
	planned int
	strain  int
}

// KeepRunning adds a strain for each line that would stand still behind a run that is too short. It lasts until [Draft.Relax],
// since it is in the way while days are filled one by one. first returns the index of the first day
// on which a line may build a unit, which may be beyond the last, or -1.
func (w *Draft) KeepRunning(first func(line, unit int) int) {
	for _, rule := range w.exact {
		r, isRun := rule.counted().(*run)
		if !isRun || !r.carries || r.forgives || r.Shortest < 2 || len(rule.line.Days) == 0 {
			continue
		}
		s := newStall(r, rule, first)
		own := &Rule{Name: rule.Name, Hard: true, follower: s, remembers: true}
		for _, day := range w.Days {
			own.Strain += s.book(span{day: day, from: day.Start, to: day.End()}, 1)
		}
		w.Rules, w.Strain = append(slices.Clip(w.Rules), own), w.Strain+own.Strain
		for _, line := range w.Lines { // they share the backlog
			line.rules = append(line.rules, own)
		}
	}
}

// Stalls reports whether the rule is one that [Draft.KeepRunning] has added.
func (r *Rule) Stalls() bool {
	_, is := r.follower.(*stall)
	return is
}

// StallStrain is the strain of those rules.
func (w *Draft) StallStrain() int { return w.strainOf((*Rule).Stalls) }

func newStall(r *run, rule *Rule, first func(line, unit int) int) *stall {
	line, empty := rule.line, int(r.draft.Empty)
	s := &stall{run: r, line: line, left: make([]int, max(0, slices.Max(r.marks))+1)}
	for range s.left {
		s.waiting = append(s.waiting, make([]int, len(line.Days)+1))
	}
	for _, day := range line.Days {
		s.fixed = append(s.fixed, day.Fixed)
	}
	for u := range empty {
		day := first(line.Index, u)
		rank, _ := slices.BinarySearchFunc(line.Days, day, func(d *Day, index int) int { return d.Index - index })
		if day < 0 || r.marks[u] == shape.PassedOver {
			rank = -1
		}
		s.firsts = append(s.firsts, rank)
		s.count(int32(u), 1)
	}
	s.firsts = append(s.firsts, -1)
	if t, isLoose := rule.follower.(*tally); isLoose {
		s.lone = make([]bool, empty+1)
		for u, mark := range r.marks[:empty] {
			s.lone[u] = mark > 0 && s.left[mark] < r.Shortest && !line.hasBuilt(t.shop, int32(u)) && mark != r.lastMark()
		}
	}
	return s
}

// lastMark is that of the last previous unit that is not passed over.
func (r *run) lastMark() int32 {
	for _, mark := range slices.Backward(r.marks[r.draft.Empty:]) {
		if mark != shape.PassedOver {
			return mark
		}
	}
	return shape.PassedOver
}

func (s *stall) count(u int32, sign int) {
	if rank := s.firsts[u]; rank >= 0 {
		s.waiting[s.marks[u]][rank] += sign
		s.left[s.marks[u]] += sign
	}
}

func (s *stall) alike(_ *Line, a, b int32) bool {
	return s.marks[a] == s.marks[b] && s.firsts[a] == s.firsts[b]
}

func (s *stall) book(at span, sign int) int {
	for k, u := range at.day.Line.Units[at.from:at.to] {
		if s.count(u, -sign); s.lone != nil && s.lone[u] && at.day.Line == s.line && at.from+k-at.day.Start >= s.fixed[at.day.rank] {
			s.planned += sign
		}
	}
	if sign < 0 {
		return 0
	}
	before := s.strain
	if s.strain = 0; s.planned > 0 && s.hasRun(len(s.line.Days)) {
		s.strain = s.planned * Fault
	}
	s.stalled(func(int, int) { s.strain += Fault })
	s.draft.Work += int64(4 + len(s.line.Days))
	return s.strain - before
}

func (s *stall) spots(day *Day, visit func(int)) {
	for i := day.Start; i < day.End() && day.Line == s.line && s.lone != nil; i++ {
		if s.lone[s.line.Units[i]] {
			visit(i)
		}
	}
	s.stalled(func(from, to int) {
		for i := max(from, day.Start); i < min(to, day.End()) && day.Line == s.line; i++ {
			visit(i)
		}
	})
}

// stalled visits each run that is still too short after a later day with free slots, or that the backlog cannot make long enough after the last.
func (s *stall) stalled(visit func(from, to int)) {
	if s.lone != nil {
		return
	}
	visited := -1
	for _, day := range s.line.Days {
		isLast, isIdle := day.rank == len(s.line.Days)-1, day.Len-day.Empties < min(day.Slots, s.Shortest)
		if !isLast && !isIdle {
			continue
		}
		from, length := s.shortRun(day.End())
		if length == 0 || from == visited {
			continue
		}
		if isIdle && from < day.Start && s.hasRun(day.rank) || isLast && length+s.left[s.marks[s.line.Units[from]]] < s.Shortest && s.hasRun(day.rank+1) {
			visited = from
			visit(from, day.End())
		}
	}
}

// shortRun returns where the run before an index begins. Its length is 0 unless it is too short, and a search has begun it.
func (s *stall) shortRun(end int) (from, length int) {
	units := s.line.Units
	for i := s.seek(units, end-1, -1); i >= 0 && s.marks[units[i]] != 0 && (length == 0 || s.marks[units[i]] == s.marks[units[from]]); i = s.seek(units, i-1, -1) {
		if from, length = i, length+1; length == s.Shortest {
			return 0, 0
		}
	}
	if day := s.line.DayAt(from); day == nil || from-day.Start < s.fixed[day.rank] {
		return 0, 0
	}
	return from, length
}

// hasRun reports whether the backlog has a whole run for the day of some rank, or a unit that needs none.
func (s *stall) hasRun(rank int) bool {
	for mark, left := range s.left {
		needed := max(1, s.Shortest*min(1, mark))
		if s.draft.Work++; left < needed {
			continue
		}
		for _, later := range s.waiting[mark][rank+1:] {
			left -= later
		}
		if left >= needed {
			return true
		}
	}
	return false
}
