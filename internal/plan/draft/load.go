package draft

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Load is what a day asks of a rule or of a part's supply, beside what that allows.
type Load struct {
	Rule *Rule
	// Value is the value that a run rule has most units of.
	Value string
	// Amount counts selected units, or pieces. Most is infinite if there is no such limit.
	Amount, Least, Most float64
}

// Loads lists a day's loads on the rules, soft ones too, that limit how many units of a kind it can take.
func (w *Draft) Loads(day *Day) (loads []Load) {
	for _, rule := range w.all {
		limited, ok := rule.counted().(interface{ load(*Day) (Load, bool) })
		if ok && (rule.line == nil || rule.line == day.Line) {
			if load, applies := limited.load(day); applies {
				load.Rule = rule
				loads = append(loads, load)
			}
		}
	}
	return loads
}

// room is the positions that limits go by: units beyond the slots earn a day no more.
func (d *Day) room() int { return min(d.Len, d.Slots) }

func (r *window) load(day *Day) (Load, bool) {
	marked, room := r.sum(day.Units()), r.Room(day.room())
	if r.AtLeast {
		return Load{Amount: float64(day.Len - marked), Least: float64(day.room() - room), Most: math.Inf(1)}, r.most < r.Length
	}
	return Load{Amount: float64(marked), Most: float64(room)}, r.most < r.Length
}

func (r *run) load(day *Day) (Load, bool) {
	counts := make([]int, len(r.names))
	for _, u := range day.Units() {
		counts[max(0, r.marks[u])]++
	}
	counts[0] = 0
	most := slices.Max(counts)
	return Load{Value: r.names[slices.Index(counts, most)], Amount: float64(most), Most: float64(r.Room(max(0, day.room()-day.Empties)))}, r.Longest > 0
}

func (f *bans) load(day *Day) (Load, bool) {
	load := Load{Most: 1}
	for _, u := range day.Units() {
		load.Amount += float64(f.marks[u] & shape.IsFirst)
		load.Most += float64(bit(f.marks[u]&shape.IsSecond == 0))
	}
	load.Most = min(load.Most, float64(day.room()))
	return load, true
}

func (r *periods) load(day *Day) (load Load, applies bool) {
	for _, p := range r.of(day) {
		load.Amount += float64(r.sum(day.Units()[p.Start:p.End]))
	}
	within := *day
	within.Len = day.room()
	for _, p := range r.of(&within) {
		load.Least += float64(p.Least)
		load.Most += float64(min(p.Most, p.End-p.Start))
	}
	if r.Most >= shape.Unlimited {
		load.Most = math.Inf(1)
	}
	return load, len(r.of(day)) > 0
}

// load sets what a day uses against what has arrived by its end, less what all other slots use by then.
func (s *plainSupply) load(day *Day) (load Load, applies bool) {
	last := s.step(day, day.Slots)
	load.Most = s.arrived[last]
	for _, other := range s.draft.Days {
		sameDate := other.Launch.YearDay() == day.Launch.YearDay()
		switch {
		case other == day || other.Index > day.Index && !sameDate:
		case s.step(other, other.Slots) <= last:
			load.Most -= s.byDay[other.Index]
		default:
			for k := 0; k < other.Len && s.step(other, k) <= last; k++ {
				load.Most -= s.draw(other, other.Units()[k])
			}
		}
	}
	load.Amount, load.Most = s.byDay[day.Index]/grain, max(0, load.Most)/grain
	return load, s.draws[day.Line.Index] != nil
}

// Burden is something that a line's rule counts, and that its days should share evenly.
type Burden struct {
	// Of gives 1 for a unit that counts, and else 0.
	Of func(u int32) float64
	// Ceiling is the greatest share of a day that a hard rule allows them.
	Ceiling float64
	// Ways is the number of burdens that the rule has.
	Ways int
}

// Burdens lists those of a line.
func (w *Draft) Burdens(line *Line) (burdens []Burden) {
	for _, rule := range w.all {
		add := func(m marks, mask, value int32, ceiling float64, ways int) {
			if !rule.Hard {
				ceiling = 1
			}
			burdens = append(burdens, Burden{func(u int32) float64 { return float64(bit(m[u]&mask == value)) }, ceiling, ways})
		}
		if rule.line != line || !rule.Hard && !weighs(line.Problem, rule.Name) {
			continue
		}
		const mostValues = 16
		switch r := rule.counted().(type) {
		case *window:
			add(r.marks, 1, 1, float64(r.most)/float64(r.Length), 1)
		case *periods:
			add(r.marks, 1, 1, 1, 1)
		case *scored:
			add(r.selected, 1, 1, 1, 1)
		case *bans:
			add(r.marks, shape.IsFirst, shape.IsFirst, 1, 1)
		case *precedence:
			add(r.marks, shape.IsFirst, shape.IsFirst, 1, 1)
		case *run:
			for value := 1; value < len(r.names) && len(r.names) <= mostValues; value++ {
				add(r.marks, -1, int32(value), float64(r.longest)/float64(r.longest+1), len(r.names)-1)
			}
		}
	}
	return burdens
}

// weighs reports whether a soft rule is to be minimised, as all are by default. One that is only scored must not steer.
func weighs(p *framework.Problem, rule string) bool {
	return len(p.Objective) == 0 || slices.ContainsFunc(slices.Concat(p.Objective...), func(t framework.Term) bool { return t.Name == rule && t.Weight > 0 })
}
