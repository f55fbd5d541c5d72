package plan

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Reference is an earlier plan that an option of a measure or a rule names. The units of an order have
// only its number, so it takes their days to tell which row is which unit.
type Reference struct {
	Criterion, Option string

	// names and days are by row.
	names  []string
	days   []int
	byName map[string][]int
	byDay  map[mention][]int
}

type mention struct {
	name string
	day  int
}

// Add takes the next rows, which are of one of Horizon.Days, or with -1 of none.
func (r *Reference) Add(day int, names []string) {
	if r.byName == nil {
		r.byName, r.byDay = map[string][]int{}, map[mention][]int{}
	}
	for _, name := range names {
		if row, key := len(r.names), (mention{name, day}); name != "" {
			r.byName[name], r.byDay[key] = append(r.byName[name], row), append(r.byDay[key], row)
			r.names, r.days = append(r.names, name), append(r.days, day)
		}
	}
}

// rowsOf returns the rows that are a day's units: of each order, first those of that very day. A plan
// that has none of its orders may name its products.
func (r *Reference) rowsOf(p *framework.Problem, day int) (rows []int) {
	for _, attribute := range []string{"order", "product"} {
		counts := map[string]int{}
		for _, unit := range p.Orders {
			name, _ := p.Attribute(unit, attribute)
			counts[name]++
		}
		for name, count := range counts {
			own := r.byDay[mention{name, day}]
			rows = append(rows, own[:min(count, len(own))]...)
			for others, left := r.byName[name], count-len(own); left > 0 && len(others) > 0; others = others[1:] {
				if r.days[others[0]] != day {
					rows, left = append(rows, others[0]), left-1
				}
			}
		}
		if len(rows) > 0 {
			break
		}
	}
	slices.Sort(rows)
	return rows
}

// narrow leaves the option of a day's problem only the rows that are its units.
func (r *Reference) narrow(p *framework.Problem, day int) {
	for _, criteria := range []*[]framework.Criterion{&p.Measures, &p.Rules} {
		if i := slices.IndexFunc(*criteria, func(c framework.Criterion) bool { return c.Name == r.Criterion }); i >= 0 {
			*criteria = slices.Clone(*criteria)
			c := &(*criteria)[i]
			c.Options = maps.Clone(c.Options)
			c.Options[r.Option] = lists.OrEmpty(lists.Map(r.rowsOf(p, day), func(row int) string { return r.names[row] }))
		}
	}
}
