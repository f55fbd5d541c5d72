package assign

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// The parts and the stations that vary most between units stand for the rest.
const (
	mostParts    = 48
	mostStations = 16
)

// loads is what each unit brings to a line's day: itself, its rules' burdens, its parts and its work.
// Each is scaled by its spread over the units and by its weight.
type loads struct {
	// of is by unit. Like units share theirs.
	of [][]float32
	// classes is by unit, and the same for like ones.
	classes []int32
	// shares is the fair load for one unit.
	shares []float64
}

// load is one of them.
type load struct {
	of                 func(u int32) float64
	mean, spread       float64
	ceiling, influence float64
}

// loadsByLine gives twins that may build the same units the same loads.
func (s *Search) loadsByLine() (byLine []*loads) {
	var allowed [][]int32
	for _, line := range s.Lines {
		var units []int32
		for u := range s.Empty {
			if len(line.Days) > 0 && s.goal.Allows(u, line.Days[len(line.Days)-1]) {
				units = append(units, u)
			}
		}
		like := slices.IndexFunc(s.Lines[:line.Index], func(other *draft.Line) bool {
			return other.Twin == line.Twin && slices.Equal(allowed[other.Index], units)
		})
		if allowed = append(allowed, units); like >= 0 {
			byLine = append(byLine, byLine[like])
		} else {
			byLine = append(byLine, s.loadsOf(line, units))
		}
	}
	return byLine
}

func (s *Search) loadsOf(line *draft.Line, units []int32) *loads {
	p := line.Problem
	byProduct := make([]float64, len(p.Products))
	for _, u := range units {
		byProduct[p.Orders[u].Product]++
	}
	all := []load{{of: func(int32) float64 { return 1 }, mean: 1, spread: 0.5, ceiling: 1, influence: 1}}
	for _, burden := range s.Burdens(line) {
		l := load{of: burden.Of, ceiling: burden.Ceiling, influence: 1 / float64(burden.Ways)}
		if l.ceiling < 1 {
			l.ceiling *= 0.85 // several rules at their limits are hard to keep together
		}
		for _, u := range units {
			l.mean += l.of(u)
		}
		l.mean /= float64(max(1, len(units)))
		if l.spread = math.Sqrt(l.mean * (1 - l.mean)); l.spread > 0 {
			all = append(all, l)
		}
	}
	all = append(all, mostVaried(p, byProduct, len(p.Parts), mostParts, func(product *framework.Product) []framework.Use { return product.Parts })...)
	all = append(all, mostVaried(p, byProduct, len(p.Stations), mostStations, work)...)
	return s.tabulate(all)
}

func work(product *framework.Product) []framework.Use {
	uses := make([]framework.Use, len(product.Times))
	for station, seconds := range product.Times {
		uses[station] = framework.Use{Part: station, Quantity: seconds}
	}
	return uses
}

// mostVaried makes loads of some columns, which together weigh as much as two rules.
func mostVaried(p *framework.Problem, byProduct []float64, columns, most int, usesOf func(*framework.Product) []framework.Use) []load {
	all, uses, units := make([]load, columns), make([][]framework.Use, len(p.Products)), 0.0
	for product, count := range byProduct {
		uses[product], units = usesOf(&p.Products[product]), units+count
		for _, use := range uses[product] {
			all[use.Part].mean += float64(count * use.Quantity)
			all[use.Part].spread += float64(count * use.Quantity * use.Quantity)
		}
	}
	for column := range all {
		l := &all[column]
		l.mean /= max(1, units)
		l.spread, l.ceiling = math.Sqrt(max(0, l.spread/max(1, units)-float64(l.mean*l.mean))), math.Inf(1)
		l.of = func(u int32) float64 {
			own := uses[p.Orders[u].Product]
			if at, found := slices.BinarySearchFunc(own, column, func(use framework.Use, part int) int { return use.Part - part }); found {
				return own[at].Quantity
			}
			return 0
		}
	}
	all = slices.DeleteFunc(all, func(l load) bool { return l.spread <= 1e-6*l.mean })
	slices.SortStableFunc(all, func(a, b load) int { return cmp.Or(cmp.Compare(b.spread, a.spread), cmp.Compare(b.mean, a.mean)) })
	// Parts that always go together need only one of them.
	all = slices.CompactFunc(all, func(a, b load) bool {
		for u := range int32(len(p.Orders)) {
			if a.of(u) != b.of(u) {
				return false
			}
		}
		return true
	})
	all = all[:min(most, len(all))]
	for i := range all {
		all[i].influence = min(1, 2/float64(len(all)))
	}
	return all
}

func (s *Search) tabulate(all []load) *loads {
	t, first := &loads{of: make([][]float32, s.Empty+1), classes: make([]int32, s.Empty)}, map[string]int32{}
	for _, l := range all {
		t.shares = append(t.shares, min(l.mean, l.ceiling)*math.Sqrt(l.influence)/l.spread)
	}
	var key []byte
	amounts := make([]float32, len(all))
	for u := range s.Empty {
		key = key[:0]
		for i, l := range all {
			amounts[i] = float32(l.of(u) * math.Sqrt(l.influence) / l.spread)
			key = binary.LittleEndian.AppendUint32(key, math.Float32bits(amounts[i]))
		}
		if _, known := first[string(key)]; !known {
			first[string(key)], t.of[u] = u, slices.Clone(amounts)
		}
		t.classes[u] = first[string(key)]
		t.of[u] = t.of[t.classes[u]]
	}
	return t
}
