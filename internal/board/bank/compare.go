package bank

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Finding is things of one kind that a planner should know, every one by name.
type Finding struct {
	Title string   `json:"title"`
	Items []string `json:"items"`
}

// Findings leaves out those that have no item.
func Findings(all ...Finding) []Finding {
	return slices.DeleteFunc(all, func(f Finding) bool { return len(f.Items) == 0 })
}

// Since says how the data differs from an earlier reading's, beyond which units there are.
func (b *Bank) Since(old *Bank) []Finding {
	return Findings(
		Finding{"These orders have changed", b.changedOrders(old)},
		Finding{"The supply of these parts has changed", differing(old.supply(), b.supply())},
		Finding{"These days have changed", differing(old.calendar(), b.calendar())},
	)
}

// SameData reports whether two readings have the same units, days and supply.
func (b *Bank) SameData(old *Bank) bool {
	return len(b.Since(old)) == 0 && slices.EqualFunc(b.Units[:b.Size()], old.Units[:old.Size()], func(u, v plan.Unit) bool { return u.Name() == v.Name() })
}

func (b *Bank) changedOrders(old *Bank) (items []string) {
	before := map[string]plan.Unit{}
	for _, u := range old.Units {
		before[u.Order] = u
	}
	for _, u := range b.Units {
		was, known := before[u.Order]
		if delete(before, u.Order); !known || u.Order == "" || was.Product == u.Product && maps.Equal(was.Attributes, u.Attributes) {
			continue
		}
		values := func(u plan.Unit) map[string][]string {
			all := map[string][]string{"product": {u.Product}}
			for name, value := range u.Attributes {
				if value != "" {
					all[name] = []string{value}
				}
			}
			return all
		}
		if changes := differing(values(was), values(u)); len(changes) > 0 {
			items = append(items, u.Order+", "+strings.Join(changes, "; "))
		}
	}
	return items
}

// supply has each part's stock and deliveries in words. Lines that draw on one table have them once.
func (b *Bank) supply() map[string][]string {
	byPart := map[string][]string{}
	for _, line := range b.plant.Lines {
		sums := map[framework.Delivery]float64{}
		for _, d := range line.Problem.Supply {
			sums[framework.Delivery{Part: d.Part, Time: d.Time, Expires: d.Expires}] += d.Quantity
		}
		onClock := func(t time.Time) string { return plan.Moment(t.In(line.Problem.Line.Start.Location())) }
		for _, d := range slices.SortedFunc(maps.Keys(sums), func(a, b framework.Delivery) int { return cmp.Or(a.Time.Compare(b.Time), a.Expires.Compare(b.Expires)) }) {
			text := fmt.Sprint(words.Rounded(sums[d], 9), " in stock")
			if !d.Time.IsZero() {
				text = fmt.Sprint(words.Rounded(sums[d], 9), " at ", onClock(d.Time))
			}
			if !d.Expires.IsZero() {
				text += " until " + onClock(d.Expires)
			}
			byPart[d.Part] = lists.AppendNew(byPart[d.Part], text)
		}
	}
	return byPart
}

// calendar has each day's slots and downtime in words.
func (b *Bank) calendar() map[string][]string {
	byDay := map[string][]string{}
	for day, d := range b.Days {
		facts := lists.Map(b.Downtime[day], func(s Stop) string {
			return fmt.Sprintf("downtime %s from %s to %s", s.Name, plan.Moment(s.From), plan.Moment(s.To))
		})
		if b.plant.Horizon != nil {
			facts = append(facts, words.Counted(d.Slots, "slot"))
		}
		byDay[d.Scenario+" / "+d.Demand] = facts
	}
	return byDay
}

// differing writes, for each name whose facts differ, those that have gone and those that have come.
func differing(before, after map[string][]string) (items []string) {
	only := func(these, those []string) string {
		these = slices.DeleteFunc(slices.Clone(these), func(fact string) bool { return slices.Contains(those, fact) })
		return cmp.Or(strings.Join(these, ", "), "none")
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if was, is := only(before[name], after[name]), only(after[name], before[name]); was != is {
			items = append(items, fmt.Sprintf("%s: %s → %s", name, was, is))
		}
	}
	return items
}
