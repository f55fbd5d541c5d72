// Package difference compares two plans: what moved, came and went, and how much kept its order.
package difference

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// FormatVersion is the version of the JSON. Adding a field does not raise it.
const FormatVersion = 1

// Sequence is the units of one demand by name, position by position. Empty slots, named or blank, do not count.
type Sequence struct {
	Scenario, Demand string
	Names            []string
	// Lanes stands beside Names, with 0 for none, or is nil.
	Lanes []int
	// Built counts the first positions, whose units the shop has already built. A plan lists those in no order of the shop's own.
	Built int
}

// Difference is how a new plan differs from an old one.
type Difference struct {
	FormatVersion int     `json:"format_version"`
	By            string  `json:"by" enum:"order,product" doc:"What the names are."`
	Planned       int     `json:"planned" doc:"The units of the old plan."`
	InSequence    int     `json:"in_sequence" doc:"The most of them that the new plan has in the same demand and the same order."`
	Adherence     float64 `json:"adherence" doc:"in_sequence over planned, from 0 to 1."`
	Moved         []Unit  `json:"moved" doc:"The fewest units whose moves explain the new order."`
	Added         []Unit  `json:"added"`
	Missing       []Unit  `json:"missing"`
	Shifts        []Shift `json:"shifts,omitempty" doc:"Where the new plan is a list of real launches: each shift that has begun."`
	Shops         []Shop  `json:"shops,omitempty" doc:"The shops that both plans have columns for. The other fields are about the last shop."`

	lanes []LaneChange
}

// Shop is how one shop's order differs, and the lanes before it.
type Shop struct {
	Name       string       `json:"name"`
	InSequence int          `json:"in_sequence"`
	Adherence  float64      `json:"adherence"`
	Moved      []Unit       `json:"moved"`
	Lanes      []LaneChange `json:"lanes" doc:"The units that take another lane before the shop."`
}

// LaneChange is a unit that has a lane in both plans, and not the same. At is its place in the new one.
type LaneChange struct {
	Name string `json:"name"`
	At   Place  `json:"at"`
	From int    `json:"from"`
	To   int    `json:"to"`
}

// AddShop compares two plans in the orders of one shop.
func (d *Difference) AddShop(name string, before, after []Sequence) {
	own := Of(d.By, before, after)
	d.Shops = append(d.Shops, Shop{name, own.InSequence, own.Adherence, own.Moved, lists.OrEmpty(own.lanes)})
}

// Unit is one unit that differs. One that was added has no From, and one that is missing no To.
type Unit struct {
	Name string `json:"name"`
	From *Place `json:"from,omitempty"`
	To   *Place `json:"to,omitempty"`
}

// Place is a position, from 1, in one of a plan's sequences.
type Place struct {
	Scenario string `json:"scenario,omitempty"`
	Demand   string `json:"demand,omitempty"`
	Position int    `json:"position"`
}

// unit is a position of one plan, and what the other plan has for it.
type unit struct {
	name    string
	place   Place
	lane    int
	partner *unit
	// passed says that it is out of sequence only because others have passed it, as they do a pin.
	moved, passed bool
	built         bool
}

// Of compares two plans whose names are by "order" or by "product".
func Of(by string, before, after []Sequence) *Difference {
	olds, news := unitsOf(by, before), unitsOf(by, after)
	for i, j := range Pair(before, after) {
		if j >= 0 {
			matchBuilt(olds[i], news[j])
			matchBuilt(news[j], olds[i])
			nameOf, isMatched := func(u *unit) string { return u.name }, func(u *unit) bool { return u.partner != nil }
			these, those := slices.DeleteFunc(slices.Clone(olds[i]), isMatched), slices.DeleteFunc(slices.Clone(news[j]), isMatched)
			for _, kept := range lists.LongestCommon(lists.Map(these, nameOf), lists.Map(those, nameOf)) {
				was, is := these[kept[0]], those[kept[1]]
				was.partner, is.partner = is, was
			}
			matchPassed(olds[i], news[j])
			matchRest(olds[i], news[j])
		}
	}
	allOld, allNew := slices.Concat(olds...), slices.Concat(news...)
	matchRest(allOld, allNew)

	d := &Difference{FormatVersion: FormatVersion, By: by, Planned: len(allOld), Moved: []Unit{}, Added: []Unit{}, Missing: []Unit{}}
	for _, u := range allOld {
		switch {
		case u.partner == nil:
			d.Missing = append(d.Missing, Unit{Name: u.name, From: &u.place})
		case u.moved:
			d.Moved = append(d.Moved, Unit{u.name, &u.place, &u.partner.place})
		case !u.passed:
			d.InSequence++
		}
	}
	for _, u := range allNew {
		if u.partner == nil {
			d.Added = append(d.Added, Unit{Name: u.name, To: &u.place})
		} else if was := u.partner.lane; was != u.lane && min(was, u.lane) > 0 {
			d.lanes = append(d.lanes, LaneChange{u.name, u.place, was, u.lane})
		}
	}
	d.Adherence = share(d.InSequence, d.Planned)
	return d
}

// unitsOf leaves out the empty slots, which a list of orders may give by name.
func unitsOf(by string, plan []Sequence) [][]*unit {
	units := make([][]*unit, len(plan))
	for i, s := range plan {
		for k, name := range s.Names {
			if name != "" && (by != "order" || name != framework.EmptyName) {
				units[i] = append(units[i], &unit{name: name, place: Place{s.Scenario, s.Demand, k + 1}, built: k < s.Built})
				if s.Lanes != nil {
					units[i][len(units[i])-1].lane = s.Lanes[k]
				}
			}
		}
	}
	return units
}

// matchBuilt gives each unit that is built the first of its name among some others.
func matchBuilt(units, others []*unit) {
	for _, u := range units {
		if !u.built || u.partner != nil {
			continue
		}
		if k := slices.IndexFunc(others, func(other *unit) bool { return other.partner == nil && other.name == u.name }); k >= 0 {
			u.partner, others[k].partner = others[k], u
		}
	}
}

// matchPassed takes the units without a partner that have kept their positions.
func matchPassed(olds, news []*unit) {
	at := map[int]*unit{}
	for _, u := range news {
		at[u.place.Position] = u
	}
	for _, u := range olds {
		if is := at[u.place.Position]; u.partner == nil && is != nil && is.partner == nil && is.name == u.name {
			u.partner, u.passed, is.partner = is, true, u
		}
	}
}

// matchRest takes the units without a partner that both sides have for moved ones, first to first.
func matchRest(olds, news []*unit) {
	waiting := map[string][]*unit{}
	for _, u := range news {
		if u.partner == nil {
			waiting[u.name] = append(waiting[u.name], u)
		}
	}
	for _, u := range olds {
		if open := waiting[u.name]; u.partner == nil && len(open) > 0 {
			u.partner, u.moved, open[0].partner, waiting[u.name] = open[0], !u.built && !open[0].built, u, open[1:]
		}
	}
}

// Label names the sequence of a place as briefly as it can.
func (p *Place) Label() string {
	if p.Scenario == "" || p.Demand == "" {
		return cmp.Or(p.Demand, p.Scenario)
	}
	return p.Scenario + " / " + p.Demand
}
