package shape

import "github.com/mmsrun/mmsrun/framework"

// runTracker prices a move by the runs that touch its seams.
type runTracker struct {
	*run
	// line starts with the carried run. day is the rest of it.
	line, day []int32
}

func newRunTracker(r *run, line []int32) *runTracker {
	return &runTracker{r, line, line[len(r.before):]}
}

// stretch is a block as its neighbours see it: its first and last run.
type stretch struct {
	front, back             int32
	frontLength, backLength int
	// solid says that both are the same run.
	solid bool
}

// measure describes a block.
func (t *runTracker) measure(marks []int32) (s stretch) {
	if len(marks) == 0 {
		return s
	}
	s.front, s.back = marks[0], marks[len(marks)-1]
	for s.frontLength < len(marks) && marks[s.frontLength] == s.front {
		s.frontLength++
	}
	if s.solid = s.frontLength == len(marks); !s.solid {
		s.backLength = lastRun(marks, len(marks))
	}
	return s
}

func (t *runTracker) Delta(m framework.Move) float64 {
	if isSwap(&m) && t.day[m.Start] == t.day[m.End-1] {
		return 0
	}
	// The runs that hold the neighbours of the span, as far as they lie outside it.
	var before, after stretch
	if earlier := t.line[:len(t.before)+m.Start]; len(earlier) > 0 {
		before = stretch{front: earlier[len(earlier)-1], frontLength: lastRun(earlier, len(earlier))}
	}
	if later := t.day[m.End:]; len(later) > 0 {
		after.front = later[0]
		for after.frontLength < len(later) && later[after.frontLength] == after.front {
			after.frontLength++
		}
		// A further run, never judged, keeps this one from being the day's last.
		after.solid, after.backLength = after.frontLength == len(later), 1
	}
	if m.Reverse {
		span := t.measure(t.day[m.Start:m.End])
		if span.solid {
			return 0
		}
		turned := stretch{front: span.back, back: span.front, frontLength: span.backLength, backLength: span.frontLength}
		return float64(t.chain(&before, &turned, &after) - t.chain(&before, &span, &after))
	}
	head := t.measure(t.day[m.Start : m.Start+int(m.Head)])
	middle := t.measure(t.day[m.Start+int(m.Head) : m.End-int(m.Tail)])
	tail := t.measure(t.day[m.End-int(m.Tail) : m.End])
	return float64(t.chain(&before, &tail, &middle, &head, &after) - t.chain(&before, &head, &middle, &tail, &after))
}

// chain is the cost of the runs at the ends of some stretches, laid one after another behind a first run.
func (t *runTracker) chain(first *stretch, stretches ...*stretch) (cost int) {
	mark, length := first.front, first.frontLength
	for _, s := range stretches {
		if s.frontLength == 0 {
			continue
		}
		if s.front != mark {
			cost += t.closed(mark, length)
			mark, length = s.front, 0
		}
		if length += s.frontLength; !s.solid {
			cost += t.closed(mark, length)
			mark, length = s.back, s.backLength
		}
	}
	if mark != 0 { // the day's last run
		cost += max(0, length-t.Longest) + t.Unpacked(length)
	}
	return cost
}

// closed is the cost of a run that has ended.
func (t *runTracker) closed(mark int32, length int) int {
	if mark == 0 {
		return 0
	}
	return max(0, length-t.Longest) + t.Lacking(length)
}

func (t *runTracker) Apply(m framework.Move) { framework.Rearrange(m, t.day) }

func (t *runTracker) Spots(positions []int) []int {
	t.eachFault(t.line, func(start, end, _ int) {
		for i := max(start, len(t.before)); i < min(end+1, len(t.line)); i++ {
			positions = append(positions, i-len(t.before))
		}
	})
	return positions
}
