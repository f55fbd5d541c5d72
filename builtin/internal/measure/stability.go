package measure

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
)

// Stability keeps a new plan close to a published one.
func Stability() framework.Measure {
	return framework.Measure{
		Name:    "stability",
		Help:    "The positions by which the units of a published plan have moved, in all. New and cancelled units cost nothing.",
		Options: plan.Options("the published plan"),
		Fit:     fitPlan,
		Prepare: func(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			names, option, err := plan.Names(criterion.Options)
			if err != nil {
				return nil, &framework.OptionError{Option: option, Message: err.Error()}
			}
			published := newPublished(p, names)
			if published.common == 0 {
				return nil, &framework.OptionError{Option: option, Message: "the published plan has no order or product in common with this demand"}
			}
			return &framework.Scorer{
				Score: func(s framework.Sequence) float64 { return newRankTracker(published, s.Units()).total() },
				Track: func(s framework.Sequence) framework.Tracker { return newRankTracker(published, s.Units()) },
				Begin: func() framework.Prefix {
					return &rankPrefix{published: published, seen: make([]int32, slices.Max(published.counters)+1)}
				},
				Class: func(unit int) int { return published.keyOf[unit] },
				Hint:  func() []int { return published.hint(p) },
			}, nil
		},
	}
}

// published matches units to a plan by key: an order number, or else a product.
// The first unit of a key matches its first mention, and so on.
type published struct {
	// keyOf is by unit. Key 0 is for units that the plan does not name.
	keyOf []int
	// ranks lists, by key, its matched mentions' ranks among all matched ones.
	ranks  [][]int32
	common int32
	// counters numbers the keys that have several units, and is -1 for the others, which a prefix need not count.
	counters []int32
}

func newPublished(p *framework.Problem, names []string) *published {
	byOrder := matchPlan(p, names, "order")
	if byOrder.common > 0 {
		return byOrder
	}
	return matchPlan(p, names, "product")
}

func matchPlan(p *framework.Problem, names []string, attribute string) *published {
	units := p.Units()
	keys := make(map[string]int, len(names))
	for _, name := range names {
		if keys[name] == 0 && name != "" {
			keys[name] = len(keys) + 1
		}
	}
	matched := &published{keyOf: make([]int, len(units)), ranks: make([][]int32, len(keys)+1)}
	supply := make([]int, len(keys)+1)
	for u, unit := range units {
		name, _ := p.Attribute(unit, attribute)
		matched.keyOf[u] = keys[name]
		supply[keys[name]] += lineup.Count(p, u)
	}
	for _, name := range names {
		if key := keys[name]; key > 0 && len(matched.ranks[key]) < supply[key] {
			matched.ranks[key] = append(matched.ranks[key], matched.common)
			matched.common++
		}
	}
	counted := int32(0)
	for key, units := range supply {
		if matched.counters = append(matched.counters, -1); key > 0 && units > 1 {
			matched.counters[key], counted = counted, counted+1
		}
	}
	return matched
}

// rank returns the published rank of a key's unit that has seen others before it, or -1.
func (p *published) rank(key int, seen int32) int32 {
	if ranks := p.ranks[key]; int(seen) < len(ranks) {
		return ranks[seen]
	}
	return -1
}

// hint keeps the published order, and spreads the new units evenly through it.
func (p *published) hint(problem *framework.Problem) []int {
	units, seen := problem.Demanded(), make([]int32, len(p.ranks))
	type placed struct {
		unit int
		at   float64
	}
	places, fresh := make([]placed, len(units)), 0.0
	for i, unit := range units {
		key := p.keyOf[unit]
		places[i] = placed{unit, (float64(p.rank(key, seen[key])) + 0.5) / float64(p.common)}
		if seen[key]++; places[i].at < 0 {
			places[i].at = (fresh + 0.5) / float64(len(units)-int(p.common))
			fresh++
		}
	}
	slices.SortStableFunc(places, func(a, b placed) int { return cmp.Compare(a.at, b.at) })
	for i := range places {
		units[i] = places[i].unit
	}
	return units
}

func distance(published, rank int32) float64 {
	if published < 0 {
		return 0
	}
	return float64(max(published-rank, rank-published))
}

type rankPrefix struct {
	*published
	seen    []int32
	matched int32
}

// next returns the rank of a key's next unit, or -1.
func (p *rankPrefix) next(key int) int32 {
	if counter := p.counters[key]; counter >= 0 {
		return p.rank(key, p.seen[counter])
	}
	return p.rank(key, 0)
}

// Costs charges only for coming early, twice over, since others must come as much late. So putting a unit off hides no cost.
func (p *rankPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		costs[i] = float64(2 * max(0, p.next(p.keyOf[unit])-p.matched))
	}
}

func (p *rankPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*rankPrefix)
	if !ok {
		next = &rankPrefix{published: p.published}
	}
	key := p.keyOf[unit]
	next.seen, next.matched = append(next.seen[:0], p.seen...), p.matched
	if p.next(key) >= 0 {
		next.matched++
	}
	if counter := p.counters[key]; counter >= 0 {
		next.seen[counter]++
	}
	return next
}

// fitPlan is for a day that has nothing in common with the published plan.
func fitPlan(day *framework.Problem, options framework.Options) framework.Options {
	// A file with no names is the plan of a horizon that built nothing.
	_, hasFile := options["file"]
	names := slices.Concat(options.Strings("file"), options.Strings("sequence"))
	if (hasFile || len(names) > 0) && !sharesUnit(day, names) {
		// A single unit cannot move among itself.
		return framework.Options{"sequence": []string{day.Products[day.Orders[0].Product].Name}}
	}
	return options
}

func sharesUnit(p *framework.Problem, names []string) bool {
	named := make(map[string]bool, len(names))
	for _, name := range names {
		named[name] = name != ""
	}
	return len(p.Orders) == 0 || slices.ContainsFunc(p.Orders, func(unit framework.Unit) bool {
		return named[unit.Order] || named[p.Products[unit.Product].Name]
	})
}
