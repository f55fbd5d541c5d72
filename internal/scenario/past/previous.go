package past

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// remembered is how many of a line's launches are its previous units, besides those of a day that has begun.
const remembered = 500

// today counts the last launches that belong to a day which has begun.
func (l *Line) today() (count int) {
	for l.underway != nil && count < len(l.launches) && !l.launches[len(l.launches)-1-count].at.Add(l.early()).Before(l.underway.Start) {
		count++
	}
	return count
}

func (l *Line) tail() []*launch { return l.launches[max(0, len(l.launches)-l.today()-remembered):] }

func (l *Line) dateOf(made *launch) time.Time { return dates.Day(zone.Reading(made.at.In(l.location))) }

// describe finds the best source for each launch that has none: the bank, the published plan, its record, and then a table of previous units.
func (l *Line) describe(bank, given *table.List) {
	known := map[string]description{}
	add := func(list *table.List, entries []table.Entry) {
		for i := range entries {
			known[entries[i].Order] = description{list, &entries[i]}
		}
	}
	if given != nil {
		add(given, given.Entries)
	}
	for _, r := range slices.Concat(l.recorded, l.rows(nil)) {
		if r.Product != "" {
			known[r.Order] = r.description
		}
	}
	add(bank, lists.Map(bank.Gone, func(gone table.GoneEntry) table.Entry { return gone.Entry }))
	add(bank, bank.Entries)
	for _, made := range l.launches {
		if found, ok := known[made.order]; made.order == "" {
			made.described = made.stated
		} else if ok {
			made.described = found
		}
	}
}

// Previous implements assemble.Past. Without actuals, the line's own table goes before the published plan.
func (l *Line) Previous(bank, given *table.List) (*table.List, *assemble.Stranger) {
	if l.describe(bank, given); len(l.launches) == 0 || given != nil && !l.hasActuals {
		l.launches = nil
		return nil, nil
	}
	list := &table.List{Attributes: slices.Clone(bank.Attributes), HasProducts: bank.HasProducts}
	tail, columns := l.tail(), map[*table.List][]int{}
	add := func(order string, d description) {
		if columns[d.list] == nil {
			names := lists.Map(d.list.Attributes, func(name headed.Name) string { return name.Text })
			columns[d.list] = lists.Map(list.Attributes, func(name headed.Name) int { return heading.Index(names, name.Text) })
		}
		entry := table.Entry{Order: order, Product: d.Product, Units: 1, At: d.At, Values: make([]string, len(list.Attributes))}
		for i, column := range columns[d.list] {
			if column >= 0 {
				entry.Values[i] = d.Values[column]
			}
		}
		list.Entries = append(list.Entries, entry)
	}
	if given != nil && len(tail) < remembered {
		for i, entry := range given.Entries {
			for k := 0; k < entry.Units && !slices.ContainsFunc(tail, func(made *launch) bool { return made.order == entry.Order && made.order != "" }); k++ {
				add(entry.Order, description{given, &given.Entries[i]})
			}
		}
	}
	var stranger *assemble.Stranger
	for k, made := range tail {
		if made.described.Entry != nil {
			add(made.order, made.described)
			continue
		}
		own := made.stated
		hasProduct := !bank.HasProducts || own.list.HasProducts && own.Product != ""
		if hasProduct {
			add(made.order, own)
		} else {
			list.Entries = nil // what lies behind a unit of which nothing is known cannot be placed
		}
		lacks := slices.DeleteFunc(slices.Clone(list.Attributes), func(name headed.Name) bool {
			return hasProduct && columns[own.list][slices.Index(list.Attributes, name)] >= 0
		})
		if own.list.Launches != nil && (!hasProduct || len(lacks) > 0) {
			stranger = &assemble.Stranger{
				Order: made.order, At: own.At, Behind: len(tail) - 1 - k, IsToday: len(tail)-k <= l.today(),
				HasProduct: hasProduct, Lacks: lists.Map(lacks, func(name headed.Name) string { return name.Text }),
			}
		}
	}
	l.previous = len(list.Entries)
	return list, stranger
}

// Underway returns what has passed of the line's first day, or nil.
func (l *Line) Underway() *framework.Underway {
	if l.underway == nil {
		return nil
	}
	u, hours := *l.underway, l.calendarFrom(l.underway.Start)
	for _, made := range l.launches[len(l.launches)-min(l.today(), l.previous):] {
		u.Slots = append(u.Slots, max(0, hours.DoneBy(made.at.Add(l.early()), 0, u.Passed)-1))
	}
	return &u
}

// HasLaunches reports whether the line's previous units are launches, and not a table's.
func (l *Line) HasLaunches() bool { return len(l.launches) > 0 }
