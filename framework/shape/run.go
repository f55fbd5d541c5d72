package shape

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// Run limits how many picked units with one value of an attribute come in a row. Other units end a run, and empty slots do not.
type Run struct {
	Of        Pick
	Attribute string
	// Shortest does not hold for the day's last run. Every run holds a whole number of Pack. Each may be 0 for no limit.
	Shortest, Longest, Pack int
	// CarryOver lets the last run of the previous units go on.
	CarryOver bool
}

// Traits implements [framework.Shape].
func (r Run) Traits() framework.Traits {
	return framework.Traits{LooksBack: r.CarryOver, Local: true, PassesOverEmpty: true}
}

// Marks gives each picked unit the number of its value, from 1, and 0 or [PassedOver] to the rest. It also returns the values by number.
func (r Run) Marks(p *framework.Problem, units []framework.Unit) (marks []int32, values []string) {
	return markValues(p, units, r.Attribute, func(unit framework.Unit, value int32) int32 { return value * bit(r.Of.Has(p, unit)) })
}

// Most is Longest, or else [Unlimited].
func (r Run) Most() int { return cmp.Or(r.Longest, Unlimited) }

// Room is the most units of one value among so many.
func (r Run) Room(units int) int { return units - units/(min(r.Most(), Unlimited)+1) }

// Unpacked is what a run lacks of a whole number of packs.
func (r *Run) Unpacked(length int) int {
	if r.Pack <= 1 {
		return 0
	}
	return (r.Pack - length%r.Pack) % r.Pack
}

// Lacking is what a run that another follows is short of, by Shortest and by Pack.
func (r *Run) Lacking(length int) int { return max(0, r.Shortest-length) + r.Unpacked(length) }

// Scorer implements [framework.Shape].
func (r Run) Scorer(p *framework.Problem, criterion framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	if min(r.Shortest, r.Longest, r.Pack) < 0 || r.Longest > 0 && r.Shortest > r.Longest {
		return nil, fmt.Errorf("no run is from %d to %d long, in packs of %d", r.Shortest, r.Longest, r.Pack)
	}
	r.Longest, r.Pack = max(r.Shortest, r.Most()), max(1, r.Pack)
	seen := len(p.Previous)
	if !r.CarryOver {
		seen = len(slices.DeleteFunc(slices.Clone(p.Launched()), p.IsEmpty))
	}
	return passingOverEmpty(p, func(p *framework.Problem) *framework.Scorer { return (&run{Run: r}).scorer(p, criterion, seen) })
}

// run is a [Run] in one day. Its Longest and Pack are at least 1.
type run struct {
	Run
	// marking keeps only the run that is carried over. Mark 0 is never judged.
	marking
	names []string
}

// scorer is told how many of the previous units a run may go on from.
func (r *run) scorer(p *framework.Problem, criterion framework.Criterion, seen int) *framework.Scorer {
	marks, names := r.Marks(p, allUnits(p))
	r.marking, r.names = newMarking(p, marks), names
	r.before = r.before[len(r.before)-lastRun(r.before, seen):]
	scorer := &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Class: r.class, Automaton: r.automaton,
		Track: func(s framework.Sequence) framework.Tracker { return newRunTracker(r, r.line(s)) },
		Begin: func() framework.Prefix { return &runPrefix{run: r, mark: r.carried(), length: len(r.before)} },
	}
	if r.Pack > 1 {
		scorer.Hint = r.hint
	}
	return inherit(scorer, criterion, r.inherited)
}

// carried returns the mark of the run that is carried over, or 0.
func (r *run) carried() int32 {
	if len(r.before) == 0 {
		return 0
	}
	return r.before[0]
}

// lastRun returns the length of a line's last run, up to a limit.
func lastRun(line []int32, limit int) (length int) {
	for length < min(limit, len(line)) && line[len(line)-1-length] == line[len(line)-1] {
		length++
	}
	return length
}

// eachFault visits the runs of a wrong length. Previous units are not the day's fault.
func (r *run) eachFault(line []int32, visit func(start, end, amount int)) {
	for start, end := 0, 0; start < len(line); start = end {
		for end < len(line) && line[end] == line[start] {
			end++
		}
		amount := r.Unpacked(end - start)
		if end < len(line) {
			amount = r.Lacking(end - start)
		}
		if amount += max(0, min(end-start-r.Longest, end-len(r.before))); amount > 0 && line[start] != 0 {
			visit(start, end, amount)
		}
	}
}

func (r *run) score(s framework.Sequence) float64 {
	total := 0
	r.eachFault(r.line(s), func(_, _, amount int) { total += amount })
	return float64(total)
}

func (r *run) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	r.eachFault(line, func(start, end, amount int) {
		var limit string
		switch length := end - start; {
		case length < r.Shortest && end < len(line):
			limit = fmt.Sprintf("at least %d are needed", r.Shortest)
		case length > r.Longest && end > len(r.before):
			limit = fmt.Sprintf("at most %d are allowed", r.Longest)
		default:
			limit = fmt.Sprintf("a multiple of %d is needed", r.Pack)
		}
		violations = append(violations, r.blame(line, start, end-1, always, float64(amount),
			"%d in a row with %s %q, where %s", end-start, r.Attribute, r.names[line[start]], limit))
	})
	return violations
}

// inherited is what the carried run lacks, if the day has nothing to go on with.
func (r *run) inherited() []float64 {
	if mark := r.carried(); mark == 0 || r.census()[mark] > 0 {
		return nil
	}
	return []float64{float64(r.Lacking(len(r.before)))}
}

// floor adds what packs leave over to the better argument about lengths.
func (r *run) floor() (float64, string) {
	census, carried := r.census(), r.carried()
	floor, argument := r.lengthFloor(census)
	if census[carried] += len(r.before); floor == 0 {
		argument = ""
	}
	for mark, units := range census {
		if lack := r.Unpacked(units); mark != 0 && lack > 0 {
			floor += lack
			argument = cmp.Or(argument, fmt.Sprintf("the runs with %s %q hold %d units, which is no multiple of %d", r.Attribute, r.names[mark], units, r.Pack))
		}
	}
	return float64(floor), argument
}

// lengthFloor finds a value with too few others to break it up, a carried run that the day
// cannot fill, or several values too rare for one run each.
func (r *run) lengthFloor(census []int) (floor int, argument string) {
	rare, lacking, worst := 0, 0, 0
	for mark, units := range census {
		carried := 0
		if int(r.carried()) == mark {
			carried = len(r.before)
		}
		others, lack := r.size-units, r.Shortest-units-carried
		switch room := min(r.Longest, r.size)*others + max(0, r.Longest-carried); {
		case mark == 0 || units+carried == 0:
		case units > room:
			floor += units - room
			argument = fmt.Sprintf("%d units have %s %q, but runs of at most %d with %d other units leave room for %d",
				units, r.Attribute, r.names[mark], r.Longest, others, room)
		case lack > 0 && carried > 0 && others > 0:
			floor += lack
			argument = cmp.Or(argument, fmt.Sprintf("the previous units end in a run of %d with %s %q, and the day has only %d more, but the run needs %d",
				carried, r.Attribute, r.names[mark], units, r.Shortest))
		case lack > 0:
			rare, lacking, worst = rare+1, lacking+lack, max(worst, lack)
		}
	}
	return floor + lacking - worst, cmp.Or(argument,
		fmt.Sprintf("%d values of %s have fewer than %d units, and only one of them can come last", rare, r.Attribute, r.Shortest))
}

// hint spreads the shortest whole runs of each value evenly, behind the rest of the carried one.
func (r *run) hint() []int {
	length, census := mix.CeilDiv(max(1, r.Shortest), r.Pack)*r.Pack, r.census()
	seen := make([]int, len(census))
	seen[r.carried()] = -(length - len(r.before)%length) % length
	return lineup.SortedBy(lineup.SpreadOut(r.problem), func(unit int) float64 {
		mark := r.of[unit]
		if seen[mark]++; seen[mark] <= 0 {
			return 0
		}
		// The small term keeps the runs of two values from falling due together.
		return (float64((seen[mark]-1)/length)+0.5)*float64(length)/float64(census[mark]) + 1e-12*float64(mark)
	})
}

// runPrefix charges a long run to each unit too many, and a short one to the unit that ends it.
type runPrefix struct {
	*run
	// mark and length are those of the last run, and k is the next position.
	mark      int32
	length, k int
}

func (p *runPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		mark, length, cost := p.of[unit], p.length+1, 0
		if mark != p.mark {
			if length = 1; p.mark != 0 {
				cost = p.Lacking(p.length)
			}
		}
		if mark != 0 && length > p.Longest {
			cost++
		}
		if mark != 0 && p.k == p.size-1 {
			cost += p.Unpacked(length)
		}
		costs[i] = float64(cost)
	}
}

func (p *runPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*runPrefix)
	if !ok {
		next = new(runPrefix)
	}
	if *next = (runPrefix{p.run, p.of[unit], 1, p.k + 1}); next.mark == p.mark {
		next.length += p.length
	}
	return next
}
