package rule

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// Run limits how many units of one value come in a row.
func Run() framework.Rule {
	return framework.Rule{
		Name: "run",
		Help: "How many units with one value of an attribute may come in a row. With where, other units end a run and are not judged.",
		Options: []framework.Option{
			attributeOption("the attribute whose runs are judged, such as colour"),
			count("min", 0, "the shortest run; the day's last may be shorter"),
			count("max", 1, "the longest run"),
			count("multiple_of", 1, "the size of a pack, of which every run holds a whole number"),
			{Name: "carry_over", Kind: framework.KindBool, Default: false, Help: "let the last run of the previous units go on"},
		},
		Prepare: passingOverEmpty(prepareRun),
	}
}

type run struct {
	// marking keeps only the run that is carried over. Mark 0 is never judged.
	marking
	*values
	shortest, longest, pack int
}

func prepareRun(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	o := criterion.Options
	shortest, longest, err := limits(o)
	pack := max(1, o.Int("multiple_of"))
	switch {
	case err != nil:
		return nil, err
	case !o.Has("max") && !o.Has("min") && !o.Has("multiple_of"):
		return nil, &framework.OptionError{Option: "max", Message: `set "max", "min" or "multiple_of"`}
	case o.Has("max") && mix.CeilDiv(max(1, shortest), pack)*pack > longest:
		return nil, &framework.OptionError{Option: "multiple_of", Message: fmt.Sprintf("no run from %d to %d is a multiple of %d", max(1, shortest), longest, pack)}
	}
	r := &run{values: newValues(p, o.String("attribute")), shortest: shortest, longest: longest, pack: pack}
	r.marking = markValues(r.values, criterion.Where)
	carried := 0
	if o.Bool("carry_over") {
		carried = lastRun(r.before, len(r.before))
	}
	r.before = r.before[len(r.before)-carried:]
	scorer := &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Class: r.class,
		Track: func(s framework.Sequence) framework.Tracker { return newRunTracker(r, r.line(s)) },
		Begin: func() framework.Prefix { return &runPrefix{run: r, mark: r.carried(), length: len(r.before)} },
	}
	if pack > 1 {
		scorer.Hint = r.hint
	}
	return inherit(scorer, criterion, r.inherited), nil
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

// unpacked is what a run lacks of the next multiple.
func (r *run) unpacked(length int) int {
	if r.pack == 1 {
		return 0
	}
	return (r.pack - length%r.pack) % r.pack
}

// lacking is what a run that another follows is short of, by min and by multiple_of.
func (r *run) lacking(length int) int { return max(0, r.shortest-length) + r.unpacked(length) }

// eachFault visits the runs of a wrong length. Previous units are not the day's fault.
func (r *run) eachFault(line []int32, visit func(start, end, amount int)) {
	for start, end := 0, 0; start < len(line); start = end {
		for end < len(line) && line[end] == line[start] {
			end++
		}
		amount := r.unpacked(end - start)
		if end < len(line) {
			amount = r.lacking(end - start)
		}
		if amount += max(0, min(end-start-r.longest, end-len(r.before))); amount > 0 && line[start] != 0 {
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
		case length < r.shortest && end < len(line):
			limit = fmt.Sprintf("at least %d are needed", r.shortest)
		case length > r.longest && end > len(r.before):
			limit = fmt.Sprintf("at most %d are allowed", r.longest)
		default:
			limit = fmt.Sprintf("a multiple of %d is needed", r.pack)
		}
		violations = append(violations, r.blame(line, start, end-1, always, float64(amount),
			"%d in a row with %s %q, where %s", end-start, r.attribute, r.names[line[start]], limit))
	})
	return violations
}

// inherited is what the carried run lacks, if the day has nothing to go on with.
func (r *run) inherited() []float64 {
	if mark := r.carried(); mark == 0 || r.census()[mark] > 0 {
		return nil
	}
	return []float64{float64(r.lacking(len(r.before)))}
}

// floor adds what packs leave over to the better argument about lengths.
func (r *run) floor() (float64, string) {
	census, carried := r.census(), r.carried()
	floor, argument := r.lengthFloor(census)
	if census[carried] += len(r.before); floor == 0 {
		argument = ""
	}
	for mark, units := range census {
		if lack := r.unpacked(units); mark != 0 && lack > 0 {
			floor += lack
			argument = cmp.Or(argument, fmt.Sprintf("the runs with %s %q hold %d units, which is no multiple of %d", r.attribute, r.names[mark], units, r.pack))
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
		others, lack := r.size-units, r.shortest-units-carried
		switch room := min(r.longest, r.size)*others + max(0, r.longest-carried); {
		case mark == 0 || units+carried == 0:
		case units > room:
			floor += units - room
			argument = fmt.Sprintf("%d units have %s %q, but runs of at most %d with %d other units leave room for %d",
				units, r.attribute, r.names[mark], r.longest, others, room)
		case lack > 0 && carried > 0 && others > 0:
			floor += lack
			argument = cmp.Or(argument, fmt.Sprintf("the previous units end in a run of %d with %s %q, and the day has %d more to bring it to %d",
				carried, r.attribute, r.names[mark], units, r.shortest))
		case lack > 0:
			rare, lacking, worst = rare+1, lacking+lack, max(worst, lack)
		}
	}
	return floor + lacking - worst, cmp.Or(argument,
		fmt.Sprintf("%d values of %s have fewer than %d units, and only one of them can come last", rare, r.attribute, r.shortest))
}

// hint spreads the shortest whole runs of each value evenly, behind the rest of the carried one.
func (r *run) hint() []int {
	length, census := mix.CeilDiv(max(1, r.shortest), r.pack)*r.pack, r.census()
	seen := make([]int, len(census))
	seen[r.carried()] = -(length - len(r.before)%length) % length
	return plan.SortedBy(plan.SpreadOut(r.marking.problem), func(unit int) float64 {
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
				cost = p.lacking(p.length)
			}
		}
		if mark != 0 && length > p.longest {
			cost++
		}
		if mark != 0 && p.k == p.size-1 {
			cost += p.unpacked(length)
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
