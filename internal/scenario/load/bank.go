package load

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func (l *loader) checkSameBank(w *week, lines []plan.Line) bool {
	for i, line := range lines {
		if !slices.EqualFunc(line.Problem.Orders, lines[0].Problem.Orders, func(a, b framework.Unit) bool { return a.Order == b.Order }) {
			l.faults.Errorf(w.lines[i].line.At, `line %q has other orders than line %q. Give them once, as a table "orders" in the horizon's file`, line.Scenario, lines[0].Scenario)
			return false
		}
	}
	return true
}

// shareStores has the lines that read a part's supply from the same tables draw on one stock.
func (l *loader) shareStores(w *week, lines []plan.Line) {
	owners := map[[2]string]int{}
	for i, s := range w.lines {
		stores := s.Model.Bank.Stores
		for _, part := range slices.Sorted(maps.Keys(stores)) {
			lines[i].Stores[part] = strings.Join(slices.Sorted(slices.Values(stores[part])), "\n")
			for _, store := range stores[part] {
				first, shared := owners[[2]string{part, store}]
				if !shared {
					owners[[2]string{part, store}] = i
				} else if lines[first].Stores[part] != lines[i].Stores[part] {
					l.faults.Errorf(s.line.At, "lines %q and %q share some of the supply of %q, and not all. List it either for both, or for each by itself", lines[first].Scenario, s.Name, part)
				}
			}
		}
	}
}

// column reads one attribute of the bank, and each different text of it once.
type column[T any] struct {
	loader  *loader
	line    *scenario
	problem *framework.Problem
	// argument is what the horizon block calls it.
	argument  string
	named     decl.Name
	attribute string
	read      func(text string) (value T, complaint string)
	known     map[string]T
}

func newColumn[T any](l *loader, s *scenario, p *framework.Problem, argument string, named decl.Name, blank T, read func(string) (T, string)) *column[T] {
	return &column[T]{l, s, p, argument, named, s.binder.Attribute(named), read, map[string]T{"": blank}}
}

func (c *column[T]) of(unit framework.Unit) T {
	text, _ := c.problem.Attribute(unit, c.attribute)
	value, known := c.known[strings.TrimSpace(text)]
	if !known {
		var complaint string
		if value, complaint = c.read(strings.TrimSpace(text)); complaint != "" && c.loader.faults.Showing() {
			c.loader.faults.Errorf(cellOf(c.line, unit, c.attribute, c.named.At), "order %q has the %s %q: %s", unit.Order, c.argument, text, complaint)
		}
		c.known[strings.TrimSpace(text)] = value
	}
	return value
}

func cellOf(s *scenario, unit framework.Unit, attribute string, otherwise diag.Place) diag.Place {
	if at := s.Model.Demands[0].CellOf(unit, attribute); at != nil {
		return at
	}
	return otherwise
}

// orItsOwn has an argument that is absent name the attribute of its own name, if there is one with dates in it.
func (w *week) orItsOwn(given decl.Name, argument string) decl.Name {
	model := w.lines[0].Model
	if attribute, known := model.Attribute(argument); given.Text == "" && known {
		for value := range model.Values(attribute) {
			if calendar.IsTime(strings.TrimSpace(value)) {
				return decl.Name{Text: attribute, At: w.At}
			}
		}
	}
	return given
}

// readOrders reads the dates on the first line's clock.
func (l *loader) readOrders(w *week, h *plan.Horizon) {
	s, p := w.lines[0], h.Lines[0].Problem
	w.Release, w.Due = w.orItsOwn(w.Release, "release"), w.orItsOwn(w.Due, "due")
	hours, err := calendar.New(p.Line, 1)
	if err != nil {
		l.faults.Errorf(s.line.At, "line %q: %v", s.Name, err)
		return
	}
	h.Columns = plan.Columns{Release: s.binder.Attribute(w.Release), Due: s.binder.Attribute(w.Due), Weight: s.binder.Attribute(w.Weight), Rank: s.binder.Attribute(w.Rank)}
	h.Columns.DateOrder = s.Model.Demands[0].DateOrder([]string{h.Columns.Release, h.Columns.Due})
	order := calendar.OrderNamed(h.Columns.DateOrder)
	readSpan := func(text string) (calendar.Span, string) {
		if calendar.IsBlank(text) {
			return calendar.Span{}, ""
		}
		span, err := hours.Read(text, order)
		if err != nil {
			return span, err.Error()
		}
		return calendar.Span{First: zone.Reading(span.First), Last: zone.Reading(span.Last)}, ""
	}
	release, due := newColumn(l, s, p, "release", w.Release, calendar.Span{}, readSpan), newColumn(l, s, p, "due date", w.Due, calendar.Span{}, readSpan)
	weight := newColumn(l, s, p, "weight", w.Weight, 1, numberReader(p, h.Columns.Weight, "Blank means 1"))
	if h.Columns.Rank != "" {
		weight = newColumn(l, s, p, "rank", w.Rank, math.Inf(1), numberReader(p, h.Columns.Rank, "Blank is the least urgent"))
	}
	h.Orders = lists.Map(p.Orders, func(unit framework.Unit) plan.Order {
		return plan.Order{Number: unit.Order, Release: release.of(unit).First, Due: due.of(unit).Last, Weight: weight.of(unit)}
	})
	if h.Columns.Rank != "" {
		weighRanks(h.Orders)
	}
}

// weighRanks takes orders that have their ranks as weights. The highest that there is then weighs 1, the next 2, and so on.
func weighRanks(orders []plan.Order) {
	ranks := slices.Compact(slices.Sorted(slices.Values(lists.Map(orders, func(order plan.Order) float64 { return order.Weight }))))
	for i := range orders {
		before, _ := slices.BinarySearch(ranks, orders[i].Weight)
		orders[i].Weight = float64(len(ranks) - before)
	}
}

// numberReader reads with a decimal comma if some number can be read in no other way, as 0,5 can.
func numberReader(p *framework.Problem, attribute, ofBlank string) func(string) (float64, string) {
	comma := slices.ContainsFunc(p.Orders, func(unit framework.Unit) bool {
		text, _ := p.Attribute(unit, attribute)
		_, isPoint := headed.ParseNumber(strings.TrimSpace(text), '.')
		_, isComma := headed.ParseNumber(strings.TrimSpace(text), ',')
		return isComma && !isPoint
	})
	return func(text string) (float64, string) {
		weight, err := strconv.ParseFloat(text, 64)
		ok, example := err == nil, "0.5"
		if comma {
			weight, ok = headed.ParseNumber(text, ',')
			example = "0,5, with the decimal comma that this column uses"
		}
		if !ok || !(weight >= 0 && weight <= framework.MaxNumber) {
			return 0, "it is not a number from 0 up, such as 2 or " + example + ". " + ofBlank
		}
		return weight, ""
	}
}

// checkOrders finds the orders that cannot be on time.
func (l *loader) checkOrders(w *week, h *plan.Horizon) {
	s, units := w.lines[0], h.Lines[0].Problem.Orders
	// tell describes the first order of a kind, and lists the rest.
	tell := func(report func(diag.Place, string, ...any), attribute string, otherwise diag.Place, isOfKind func(u int) bool, describe func(plan.Order) string) {
		var found []int
		for u, order := range h.Orders {
			if (u == 0 || order.Number != h.Orders[u-1].Number) && isOfKind(u) {
				found = append(found, u)
			}
		}
		if len(found) == 0 {
			return
		}
		message := describe(h.Orders[found[0]])
		if others := lists.Map(found[1:], func(u int) string { return strconv.Quote(h.Orders[u].Number) }); len(others) > 0 {
			message += " The same goes for " + words.Listed(others, 5) + "."
		}
		report(cellOf(s, units[found[0]], attribute, otherwise), "%s", message)
	}
	if selecting := slices.Sorted(maps.Keys(h.Lines[0].Where)); len(selecting) > 0 {
		tell(l.faults.Warnf, selecting[0], s.line.Where.At, func(u int) bool { return !h.AnyBuilds(u) }, func(order plan.Order) string {
			return fmt.Sprintf("no line can build order %q, so it stays in the backlog. Check it against the setting where of each line.", order.Number)
		})
	}
	due, longAgo := s.binder.Attribute(w.Due), h.From.AddDate(0, 0, -plan.Farthest)
	dueBefore := func(u int, t time.Time) bool { return !h.Orders[u].Due.IsZero() && h.Orders[u].Due.Before(t) }
	tell(l.faults.Warnf, due, w.Due.At, func(u int) bool { return dueBefore(u, h.Orders[u].Release) }, func(order plan.Order) string {
		return fmt.Sprintf("order %q is due by %s, before its release on %s, so it cannot be on time. Correct one of the two dates.",
			order.Number, plan.Deadline(order.Due), plan.Moment(order.Release))
	})
	tell(l.faults.Errorf, due, w.Due.At, func(u int) bool { return dueBefore(u, longAgo) }, func(order plan.Order) string {
		return fmt.Sprintf("order %q is due by %s, over ten years ago. If that means that it has no due date, leave the cell blank. If the order is urgent, give it a later date.",
			order.Number, plan.Deadline(order.Due))
	})
}

// warnOfRanges finds a quota whose range lies in none of a line's days.
func (l *loader) warnOfRanges(s *scenario, p *framework.Problem) {
	for _, c := range p.Rules {
		period, isPeriod := l.registry.Shape(c).(shape.Period)
		period.Strict = false
		applies := func(day plan.Day) bool {
			full := &framework.Problem{Line: p.Line, Demand: []int{day.Slots}}
			full.Line.Start = day.Launch
			spans, err := period.Spans(full)
			return (len(spans) > 0 || err != nil) && s.week.lines[day.Line] == s
		}
		if isPeriod && !slices.ContainsFunc(s.week.days, applies) {
			block := s.Declared.Criteria[slices.IndexFunc(s.Declared.Criteria, func(block *decl.Criterion) bool { return block.Text == c.Name })]
			l.faults.Warnf(block.At, "the range of rule %q lies in no day of line %q from %s to %s, so it limits nothing",
				c.Name, s.Name, dates.Text(s.week.From), dates.Text(s.week.To))
		}
	}
}
