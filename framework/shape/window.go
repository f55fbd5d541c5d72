package shape

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Window allows at most Limit picked units in every Length positions in a row. It sees the previous units.
type Window struct {
	Of            Pick
	Limit, Length int
	// AtLeast makes Limit the fewest picked units, and judges only full windows.
	AtLeast bool
	// OpenEnd also judges the shortened windows at the day's end.
	OpenEnd bool
	Count   Count
}

// Count says what a [Window] scores.
type Count int

// The counts.
const (
	Excess  Count = iota // the units beyond the limit, in each window
	Windows              // 1 for each broken window
	Gaps                 // 1 for each of the day's units that comes too soon after the last, where the Limit is 1
)

// Traits implements [framework.Shape].
func (Window) Traits() framework.Traits { return framework.Traits{LooksBack: true, Local: true} }

// Marks gives 1 to the units that are limited from above, which with AtLeast are those that are not picked.
func (w Window) Marks(p *framework.Problem, units []framework.Unit) []int32 {
	return markEach(units, func(unit framework.Unit) int32 { return bit(w.Of.Has(p, unit) != w.AtLeast) })
}

// Most is the most marked units in one window.
func (w Window) Most() int {
	if w.AtLeast {
		return w.Length - w.Limit
	}
	return min(w.Limit, w.Length)
}

// Room is the most marked units in so many positions.
func (w Window) Room(positions int) int {
	return positions/w.Length*w.Most() + min(w.Most(), positions%w.Length)
}

// Validate finds all that Scorer would refuse, without a look at any unit.
func (w Window) Validate() error {
	switch {
	case w.Length < 1 || w.Limit < 0 || w.Most() < 0:
		return fmt.Errorf("a window cannot have a length of %d and a limit of %d", w.Length, w.Limit)
	case w.AtLeast && w.OpenEnd:
		return errors.New("a window with AtLeast cannot have an OpenEnd")
	case w.Count == Gaps && (w.AtLeast || w.Limit != 1):
		return errors.New("a window that counts Gaps needs a Limit of 1, without AtLeast")
	}
	return nil
}

// Scorer implements [framework.Shape].
func (w Window) Scorer(p *framework.Problem, criterion framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	if err := w.Validate(); err != nil {
		return nil, err
	}
	marks := marking{problem: p, size: p.Size(), of: w.Marks(p, p.Units()), before: w.Marks(p, p.Previous)}.about(criterion)
	if w.Count == Gaps {
		return gaps{marks, w.Length - 1}.scorer(), nil
	}
	r := &window{marks, w.Most(), w.Length, w.AtLeast, w.Count == Windows, w.OpenEnd}
	scorer := r.scorer()
	if r.width <= r.size && !slices.ContainsFunc(r.inherited(), func(cost float64) bool { return cost > 0 }) {
		scorer.Smooth = r.unbounded().scorer()
	}
	return inherit(scorer, criterion, r.inherited), nil
}

// window is a [Window] in one day. It always limits marked units from above.
type window struct {
	marking
	limit, width                    int
	atLeast, countsWindows, openEnd bool
}

// unbounded is the same limit on a line that goes on unmarked at both ends. As the rule stands, units
// that crowd at an end lie in fewer windows than anywhere else, so moves would pile them up there.
func (r *window) unbounded() *window {
	same := &window{marking: r.marking, limit: r.limit, width: r.width, openEnd: true}
	same.before = slices.Concat(make([]int32, max(0, r.width-1-len(r.before))), r.before)
	return same
}

func (r *window) scorer() *framework.Scorer {
	scorer := &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: sync.OnceValues(r.floor), Hint: r.hint, Class: r.class, Begin: r.begin, Reach: r.width - 1,
	}
	if r.width <= longestAutomatonWindow {
		scorer.Automaton = r.automaton
	}
	tables := sync.OnceValue(func() *windowTables { return newWindowTables(r) })
	scorer.Track = func(s framework.Sequence) framework.Tracker {
		if r.width > longestBitWindow {
			return newLongWindowTracker(r, r.line(s))
		}
		tracker := newWindowTracker(r, tables(), s.Units())
		if r.limit <= greatestSievedLimit {
			return &windowSieve{windowTracker: *tracker}
		}
		return tracker
	}
	return scorer
}

// inherited is what the windows cost with no marked unit in the day.
func (r *window) inherited() []float64 {
	costs := make([]float64, min(r.size, r.width))
	if !slices.Contains(r.before, 1) {
		return costs
	}
	r.eachWindow(nil, func(_, end, marks int) {
		if amount := r.penalty(marks); amount > 0 {
			costs[end-1-len(r.before)] += float64(amount)
		}
	})
	return costs
}

// starts returns the first and last index into the line at which a counted window starts.
func (r *window) starts() (first, last int) {
	length := len(r.before) + r.size
	first = max(0, len(r.before)-r.width+1)
	switch {
	case r.openEnd:
		return first, length - 1
	case r.atLeast:
		return first, length - r.width
	}
	return first, max(0, length-r.width)
}

// ends returns the first and last position at which a counted window ends, which may be past the day.
func (r *window) ends() (first, last int) {
	first, last = r.starts()
	return first + r.width - 1 - len(r.before), last + r.width - 1 - len(r.before)
}

func (r *window) penalty(marks int) int {
	if r.countsWindows {
		return max(0, min(1, marks-r.limit))
	}
	return max(0, marks-r.limit)
}

// eachWindow slides through the counted windows, with the day's units or with none that is marked. The end is exclusive.
func (r *window) eachWindow(units []int, visit func(start, end, marks int)) {
	start, last := r.starts()
	length := len(r.before) + r.size
	for end, marks := start, 0; start <= last; start++ {
		for ; end < min(length, start+r.width); end++ {
			marks += int(r.markAt(units, end))
		}
		visit(start, end, marks)
		marks -= int(r.markAt(units, start))
	}
}

func (r *window) score(s framework.Sequence) float64 {
	total, units := 0, s.Units()
	if r.width > 64 {
		r.eachWindow(units, func(_, _, marks int) { total += r.penalty(marks) })
		return float64(total)
	}
	// A word of the latest marks is several times as fast.
	latest, whole := uint64(0), everywhere>>(64-r.width)
	for _, mark := range r.before {
		latest = latest<<1 | uint64(mark)
	}
	first, last := r.ends()
	for k := 0; k <= last; k++ {
		if latest <<= 1; k < len(units) {
			latest |= uint64(r.of[units[k]])
		}
		if k >= first {
			total += r.penalty(bits.OnesCount64(latest & whole))
		}
	}
	return float64(total)
}

// explain lets the windows share one list of culprits, since long ones overlap a great deal, and their messages too.
func (r *window) explain(s framework.Sequence) (violations []framework.Violation) {
	line, messages, broken := r.line(s), map[[2]int]string{}, 0
	r.eachWindow(s.Units(), func(_, _, marks int) { broken += min(1, r.penalty(marks)) })
	violations = slices.Grow(violations, broken)
	culprits := r.blame(line, 0, len(line)-1, marked, 0, "").Culprits
	r.eachWindow(s.Units(), func(start, end, marks int) {
		v := framework.Violation{First: start - len(r.before), Last: end - 1 - len(r.before), Amount: float64(r.penalty(marks))}
		if v.Amount == 0 {
			return
		}
		for culprits[0] < v.First {
			culprits = culprits[1:]
		}
		key := [2]int{marks, end - start}
		if messages[key] == "" {
			messages[key] = r.describe(marks, end-start)
		}
		v.Culprits, v.Message = culprits[:marks:marks], messages[key]
		violations = append(violations, v)
	})
	return violations
}

func (r *window) describe(marks, positions int) string {
	if r.atLeast {
		return fmt.Sprintf("%s in %d positions, where at least %d of %d are needed", r.units(r.width-marks), r.width, r.width-r.limit, r.width)
	}
	return fmt.Sprintf("%s in %s, where at most %d of %d are allowed", r.units(marks), words.Counted(positions, "position"), r.limit, r.width)
}

func (r *window) floor() (float64, string) {
	first, last := r.starts()
	if last < first {
		return 0, ""
	}
	demanded, room := r.census()[1], len(r.packed())
	// Windows that start a whole number of windows apart do not overlap, so each such
	// family must take in all the marked units that fall outside none of its windows.
	forced, taken := 0, make([]int, min(r.width, last-first+1))
	r.eachWindow(nil, func(start, end, marks int) {
		forced += r.penalty(marks)
		taken[(start-first)%r.width] += max(0, end-max(start, len(r.before))-max(0, r.limit-marks))
	})
	surplus := 0
	for _, closed := range taken {
		if beyond := demanded - (r.size - closed); beyond > 0 && !r.countsWindows {
			surplus += beyond
		}
	}
	if demanded <= room {
		return float64(forced), "the previous units already break the rule in a window that reaches into the day"
	}
	floor := max(forced, 1)
	if !r.countsWindows {
		floor = forced + max(surplus, demanded-room)
	}
	if r.atLeast {
		return float64(floor), fmt.Sprintf("at least %d of %d needs %s in %d positions, but there are %d",
			r.width-r.limit, r.width, r.units(r.size-room), r.size, r.size-demanded)
	}
	return float64(floor), fmt.Sprintf("the day has %s, but at most %d of %d leaves room for %d in %d positions",
		r.units(demanded), r.limit, r.width, room, r.size)
}

// hint gives the marked units an even choice of the packed positions, which keeps the rule whenever anything does.
func (r *window) hint() []int {
	others, selected := r.split()
	places := r.packed()
	if len(selected) > len(places) {
		return interleave(others, selected, func(i int) int { return i * len(others) / len(selected) })
	}
	return interleave(others, selected, func(i int) int { return places[i*len(places)/len(selected)] - i })
}

// packed places each marked unit as early as possible, which fits in the most that the day can take.
func (r *window) packed() (positions []int) {
	line := append(make([]int32, 0, len(r.before)+r.size), r.before...)
	marks, positions := 0, make([]int, 0, (r.size/r.width+1)*min(r.limit, r.size))
	for i := range cap(line) {
		if i >= r.width {
			marks -= int(line[i-r.width])
		}
		if i >= len(r.before) {
			if line = append(line, bit(marks < r.limit)); line[i] == 1 {
				positions = append(positions, i-len(r.before))
			}
		}
		marks += int(line[i])
	}
	return positions
}
