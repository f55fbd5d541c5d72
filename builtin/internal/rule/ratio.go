package rule

import (
	"fmt"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
)

// Ratio limits the selected units in every window of some positions.
func Ratio() framework.Rule {
	return framework.Rule{
		Name: "ratio",
		Help: "At most, or at least, so many selected units in every window of positions.",
		Options: []framework.Option{
			count("at_most", 0, "the most selected units in a window"),
			count("at_least", 0, "the fewest selected units in a window"),
			required(count("of", 1, "the length of a window")),
			{Name: "count", Kind: framework.KindString, Default: "excess", Choices: []string{"excess", "windows"}, Help: "score the units beyond the limit, or 1 for each broken window"},
			{Name: "open_end", Kind: framework.KindBool, Default: false, Help: "also count the shortened windows at the day's end"},
		},
		Prepare: prepareRatio,
	}
}

// ratio always limits marked units from above: at_least marks the units that are not selected.
type ratio struct {
	marking
	limit, window                   int
	atLeast, countsWindows, openEnd bool
}

func prepareRatio(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	o := criterion.Options
	r := &ratio{
		limit: o.Int("at_most"), window: o.Int("of"),
		atLeast: o.Has("at_least"), countsWindows: o.String("count") == "windows", openEnd: o.Bool("open_end"),
	}
	switch err := needEither(o, "at_most", "at_least"); {
	case err != nil:
		return nil, err
	case r.atLeast && o.Has("at_most"):
		return nil, &framework.OptionError{Option: "at_least", Message: "it cannot be combined with at_most: write two rules"}
	case r.atLeast && r.openEnd:
		return nil, &framework.OptionError{Option: "open_end", Message: "it cannot be combined with at_least, which ignores shortened windows"}
	case o.Int("at_least") > r.window:
		return nil, &framework.OptionError{Option: "at_least", Message: fmt.Sprintf("a window of %d cannot hold %d units", r.window, o.Int("at_least"))}
	case r.atLeast:
		r.limit = r.window - o.Int("at_least")
	}
	r.marking = mark(p, func(unit framework.Unit) int32 { return bit(criterion.Where.Matches(p, unit) != r.atLeast) })
	scorer := r.scorer()
	if r.window <= r.size && !slices.ContainsFunc(r.inherited(), func(cost float64) bool { return cost > 0 }) {
		scorer.Smooth = r.unbounded().scorer()
	}
	return inherit(scorer, criterion, r.inherited), nil
}

// unbounded is the same limit on a line that goes on unmarked at both ends. As the rule stands, units
// that crowd at an end lie in fewer windows than anywhere else, so moves would pile them up there.
func (r *ratio) unbounded() *ratio {
	same := &ratio{marking: r.marking, limit: r.limit, window: r.window, openEnd: true}
	same.before = slices.Concat(make([]int32, max(0, r.window-1-len(r.before))), r.before)
	return same
}

func (r *ratio) scorer() *framework.Scorer {
	scorer := (&lookback{r.marking, r.window - 1, r.cost}).scorer()
	scorer.Score, scorer.Explain, scorer.Floor, scorer.Hint = r.score, r.explain, sync.OnceValues(r.floor), r.hint
	scorer.Reach = r.window - 1
	if r.window > longestBitWindow {
		scorer.Begin = r.beginLong
	}
	tables := sync.OnceValue(func() *ratioTables { return newRatioTables(r) })
	scorer.Track = func(s framework.Sequence) framework.Tracker {
		if r.window > longestBitWindow {
			return newLongRatioTracker(r, r.line(s))
		}
		tracker := newRatioTracker(r, tables(), r.line(s))
		if r.limit <= greatestSievedLimit {
			return &ratioSieve{ratioTracker: *tracker}
		}
		return tracker
	}
	return scorer
}

// inherited is what the windows cost with no marked unit in the day.
func (r *ratio) inherited() []float64 {
	costs := make([]float64, min(r.size, r.window))
	r.eachWindow(append(slices.Clone(r.before), make([]int32, r.size)...), func(_, end, marks int) {
		if amount := r.penalty(marks); amount > 0 {
			costs[end-1-len(r.before)] += float64(amount)
		}
	})
	return costs
}

// starts returns the first and last index into the line at which a counted window starts.
func (r *ratio) starts() (first, last int) {
	length := len(r.before) + r.size
	first = max(0, len(r.before)-r.window+1)
	switch {
	case r.openEnd:
		return first, length - 1
	case r.atLeast:
		return first, length - r.window
	}
	return first, max(0, length-r.window)
}

func (r *ratio) penalty(marks int) int {
	if r.countsWindows {
		return max(0, min(1, marks-r.limit))
	}
	return max(0, marks-r.limit)
}

// eachWindow slides through the counted windows. The end is exclusive.
func (r *ratio) eachWindow(line []int32, visit func(start, end, marks int)) {
	start, last := r.starts()
	for end, marks := start, 0; start <= last; start++ {
		for ; end < min(len(line), start+r.window); end++ {
			marks += int(line[end])
		}
		visit(start, end, marks)
		marks -= int(line[start])
	}
}

func (r *ratio) score(s framework.Sequence) float64 {
	total := 0
	r.eachWindow(r.line(s), func(_, _, marks int) { total += r.penalty(marks) })
	return float64(total)
}

// cost charges a full window to its last position, and the shortened ones to the day's last.
func (r *ratio) cost(line []int32, k int) float64 {
	first, last := r.starts()
	total, marks := 0, 0
	for back := range min(len(line), r.window) {
		marks += int(line[len(line)-1-back])
		if start := len(r.before) + k - back; (back == r.window-1 || k == r.size-1) && start >= first && start <= last {
			total += r.penalty(marks)
		}
	}
	return float64(total)
}

// explain lets the windows share one list of culprits, since long ones overlap a great deal.
func (r *ratio) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	culprits := r.blame(line, 0, len(line)-1, marked, 0, "").Culprits
	r.eachWindow(line, func(start, end, marks int) {
		v := framework.Violation{First: start - len(r.before), Last: end - 1 - len(r.before), Amount: float64(r.penalty(marks))}
		if v.Amount == 0 {
			return
		}
		for culprits[0] < v.First {
			culprits = culprits[1:]
		}
		v.Culprits = culprits[:marks:marks]
		if v.Message = fmt.Sprintf("%d selected in %d, where at most %d of %d are allowed", marks, end-start, r.limit, r.window); r.atLeast {
			v.Message = fmt.Sprintf("%d selected in %d, where at least %d of %d are needed", r.window-marks, r.window, r.window-r.limit, r.window)
		}
		violations = append(violations, v)
	})
	return violations
}

func (r *ratio) floor() (float64, string) {
	first, last := r.starts()
	if last < first {
		return 0, ""
	}
	demanded, room := r.census()[1], len(r.packed())
	line := append(append([]int32(nil), r.before...), make([]int32, r.size)...)
	// Windows that start a whole number of windows apart do not overlap, so each such
	// family must take in all the marked units that fall outside none of its windows.
	forced, taken := 0, make([]int, min(r.window, last-first+1))
	r.eachWindow(line, func(start, end, marks int) {
		forced += r.penalty(marks)
		taken[(start-first)%r.window] += max(0, end-max(start, len(r.before))-max(0, r.limit-marks))
	})
	surplus := 0
	for _, closed := range taken {
		if beyond := demanded - (r.size - closed); beyond > 0 && !r.countsWindows {
			surplus += beyond
		}
	}
	if demanded <= room {
		return float64(forced), "the previous units already break it in a window that reaches into the day"
	}
	floor := max(forced, 1)
	if !r.countsWindows {
		floor = forced + max(surplus, demanded-room)
	}
	if r.atLeast {
		return float64(floor), fmt.Sprintf("at least %d of %d needs %d selected units in %d positions, but there are %d",
			r.window-r.limit, r.window, r.size-room, r.size, r.size-demanded)
	}
	return float64(floor), fmt.Sprintf("%d units are selected, but at most %d of %d leaves room for %d in %d positions",
		demanded, r.limit, r.window, room, r.size)
}

// hint gives the marked units an even choice of the packed positions, which keeps the rule whenever anything does.
func (r *ratio) hint() []int {
	others, selected := r.split()
	places := r.packed()
	if len(selected) > len(places) {
		return interleave(others, selected, func(i int) int { return i * len(others) / len(selected) })
	}
	return interleave(others, selected, func(i int) int { return places[i*len(places)/len(selected)] - i })
}

// packed places each marked unit as early as possible, which fits in the most that the day can take.
func (r *ratio) packed() (positions []int) {
	line := append(make([]int32, 0, len(r.before)+r.size), r.before...)
	marks := 0
	for i := range cap(line) {
		if i >= r.window {
			marks -= int(line[i-r.window])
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
