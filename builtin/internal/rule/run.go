package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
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
			{Name: "carry_over", Kind: framework.KindBool, Default: false, Help: "let the last run of the previous units go on"},
		},
		Prepare: prepareRun,
	}
}

type run struct {
	// marking keeps only the run that is carried over. Mark 0 is never judged.
	marking
	*values
	shortest, longest int
}

func prepareRun(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	o := criterion.Options
	shortest, longest, err := limits(o)
	if err != nil {
		return nil, err
	}
	r := &run{values: newValues(p, o.String("attribute")), shortest: shortest, longest: longest}
	r.marking = markValues(r.values, criterion.Where)
	carried := 0
	if o.Bool("carry_over") {
		carried = lastRun(r.before, len(r.before))
	}
	r.before = r.before[len(r.before)-carried:]
	scorer := (&lookback{r.marking, max(shortest, o.Int("max")), r.cost}).scorer()
	scorer.Explain, scorer.Floor = r.explain, r.floor
	scorer.Score = func(s framework.Sequence) float64 {
		total := 0
		r.eachFault(r.line(s), func(_, _, amount int) { total += amount })
		return float64(total)
	}
	scorer.Track = func(s framework.Sequence) framework.Tracker { return newRunTracker(r, r.line(s)) }
	return scorer, nil
}

// lastRun returns the length of a line's last run, up to a limit.
func lastRun(line []int32, limit int) (length int) {
	for length < min(limit, len(line)) && line[len(line)-1-length] == line[len(line)-1] {
		length++
	}
	return length
}

// cost charges a long run to each unit too many, and a short one to the unit that ends it.
func (r *run) cost(line []int32, _ int) float64 {
	earlier, mark := line[:len(line)-1], line[len(line)-1]
	switch {
	case len(earlier) == 0 || earlier[len(earlier)-1] == 0:
		return 0
	case earlier[len(earlier)-1] != mark:
		return float64(r.shortest - lastRun(earlier, r.shortest))
	}
	return float64(bit(len(earlier) >= r.longest && lastRun(earlier, r.longest) == r.longest))
}

// eachFault visits the runs that are too long or too short. Previous units are not the day's fault.
func (r *run) eachFault(line []int32, visit func(start, end, amount int)) {
	for start, end := 0, 0; start < len(line); start = end {
		for end < len(line) && line[end] == line[start] {
			end++
		}
		amount := min(end-start-r.longest, end-len(r.before))
		if end < len(line) {
			amount = max(amount, r.shortest-(end-start))
		}
		if amount > 0 && line[start] != 0 {
			visit(start, end, amount)
		}
	}
}

func (r *run) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	r.eachFault(line, func(start, end, amount int) {
		limit := fmt.Sprintf("at most %d are allowed", r.longest)
		if end-start < r.shortest {
			limit = fmt.Sprintf("at least %d are needed", r.shortest)
		}
		violations = append(violations, r.blame(line, start, end-1, always, float64(amount),
			"%d in a row with %s %q, where %s", end-start, r.attribute, r.names[line[start]], limit))
	})
	return violations
}

// floor finds a value with too few others to break it up, or several values too rare for one run each.
func (r *run) floor() (float64, string) {
	rare, lacking, worst := 0, 0, 0
	for mark, units := range r.census() {
		if mark == 0 || units == 0 {
			continue
		}
		carried := 0
		if len(r.before) > 0 && int(r.before[0]) == mark {
			carried = len(r.before)
		}
		others := r.size - units
		if room := min(r.longest, r.size)*others + max(0, r.longest-carried); units > room {
			return float64(units - room), fmt.Sprintf("%d units have %s %q, but runs of at most %d with %d other units leave room for %d",
				units, r.attribute, r.names[mark], r.longest, others, room)
		}
		if lack := r.shortest - units - carried; lack > 0 {
			rare, lacking, worst = rare+1, lacking+lack, max(worst, lack)
		}
	}
	return float64(lacking - worst), fmt.Sprintf("%d values of %s have fewer than %d units, and only one of them can come last", rare, r.attribute, r.shortest)
}
