package builtin_test

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
)

// This file restates every measure and rule as the manual defines it, slowly.

func partsOf(p *framework.Problem) (rows [][]float64) {
	for _, product := range p.Products {
		row := make([]float64, len(p.Parts))
		for _, use := range product.Parts {
			row[use.Part] = use.Quantity
		}
		rows = append(rows, row)
	}
	return rows
}

func timesOf(p *framework.Problem) (rows [][]float64) {
	if len(p.Stations) == 0 {
		return partsOf(p)
	}
	for _, product := range p.Products {
		rows = append(rows, product.Times)
	}
	return rows
}

// namesOf has a column for each name, at the first product that bears it.
func namesOf(p *framework.Problem) (rows [][]float64) {
	for i, product := range p.Products {
		rows = append(rows, make([]float64, len(p.Products)))
		rows[i][slices.IndexFunc(p.Products, func(other framework.Product) bool { return other.Name == product.Name })] = 1
	}
	return rows
}

// deviations returns each position's deviation in each column, and the columns' shares of the grand total.
func deviations(rows [][]float64, products []int, crawl bool) (table [][]float64, shares []float64) {
	used := func(k int) (sums []float64, all float64) {
		sums = make([]float64, len(rows[0]))
		for _, product := range products[:k] {
			for j, amount := range rows[product] {
				sums[j], all = sums[j]+amount, all+amount
			}
		}
		return sums, all
	}
	totals, all := used(len(products))
	for _, total := range totals {
		shares = append(shares, total/max(all, 1e-300))
	}
	for k := 1; k <= len(products); k++ {
		row, _ := used(k)
		for j := range row {
			if crawl {
				row[j] -= float64(k) * shares[j]
			} else {
				row[j] -= float64(k) * totals[j] / float64(len(products))
			}
		}
		table = append(table, row)
	}
	return table, shares
}

func literalLevel(p *framework.Problem, kind string, products []int) (score float64) {
	rows := partsOf(p)
	switch kind {
	case "time_spread", "workload_variance":
		rows = timesOf(p)
	case "variance", "max_deviation":
		rows = namesOf(p)
	}
	table, shares := deviations(rows, products, kind == "time_spread")
	for _, row := range table {
		squares := 0.0
		for j, gap := range row {
			switch {
			case kind == "weighted_d":
				score += shares[j] * math.Abs(gap)
			case kind == "max_deviation" || kind == "max_part_deviation":
				score = max(score, math.Abs(gap))
			case kind == "part_variance" && p.Parts[j].Weight != nil:
				squares += *p.Parts[j].Weight * gap * gap
			default:
				squares += gap * gap
			}
		}
		if kind == "goal_chasing_d" {
			squares = math.Sqrt(squares)
		}
		score += squares
	}
	return score
}

func literalStability(p *framework.Problem, published []string, day []framework.Unit) (score float64) {
	number := func(names []string) (numbered []string) {
		seen := map[string]int{}
		for _, name := range names {
			seen[name]++
			numbered = append(numbered, name+"#"+strconv.Itoa(seen[name]))
		}
		return numbered
	}
	for _, attribute := range []string{"order", "product"} {
		var names []string
		for _, unit := range day {
			name, _ := p.Attribute(unit, attribute)
			names = append(names, name)
		}
		old, now := number(published), number(names)
		old = slices.DeleteFunc(old, func(name string) bool { return !slices.Contains(now, name) })
		now = slices.DeleteFunc(now, func(name string) bool { return !slices.Contains(old, name) })
		for rank, name := range now {
			score += math.Abs(float64(rank - slices.Index(old, name)))
		}
		if len(now) > 0 {
			break
		}
	}
	return score
}

// literalLine is the previous units and then the day's, as one rule sees them.
type literalLine struct {
	framework.Options
	problem  *framework.Problem
	units    []framework.Unit
	selected []bool
	values   []string
	// day is the index of the day's first unit.
	day      int
	forgives bool
	ticks    []tick
}

func literalScore(p *framework.Problem, c framework.Criterion, s framework.Sequence) float64 {
	l := literalLine{Options: c.Options, problem: p, units: slices.Clone(p.Previous), day: len(p.Previous), forgives: c.ForgivePrevious}
	if !p.Line.Start.IsZero() {
		l.ticks = literalTicks(p)
	}
	all := p.Units()
	for _, unit := range s.Units() {
		l.units = append(l.units, all[unit])
	}
	for _, unit := range l.units {
		value, _ := p.Attribute(unit, l.String("attribute"))
		l.selected, l.values = append(l.selected, c.Where.Matches(p, unit)), append(l.values, value)
	}
	rules := map[string]func() float64{
		"ratio": l.ratio, "spacing": l.spacing, "run": l.run, "changeover": l.changeover,
		"follow": l.follow, "position": l.position, "quantity": l.quantity, "spread": l.spread,
		"stability":  func() float64 { return literalStability(p, l.Strings("sequence"), l.units[l.day:]) },
		"precedence": l.precedence, "shortage": l.shortage,
	}
	if slices.Contains([]string{"work_overload", "idle_time", "helper_calls", "setup_time", "drift", "line_length"}, c.Type) {
		return literalWork(p, l.units, c.Type)
	}
	if rule, ok := rules[c.Type]; ok {
		return rule()
	}
	return literalLevel(p, c.Type, s.Products)
}

func (l literalLine) count(start, end int) (selected int) {
	for _, is := range l.selected[start:end] {
		if is {
			selected++
		}
	}
	return selected
}

func (l literalLine) ratio() (score float64) {
	for start := range l.units {
		end := min(len(l.units), start+l.Int("of"))
		shortened := end-start < l.Int("of")
		beyond := l.count(start, end) - l.Int("at_most")
		if l.Has("at_least") {
			beyond = l.Int("at_least") - l.count(start, end)
		}
		if end <= l.day || beyond <= 0 || shortened && (l.Has("at_least") || start > 0 && !l.Bool("open_end")) {
			continue
		}
		// forced is how far beyond the limit the window is, whatever the day puts into it.
		forced := l.count(min(start, l.day), l.day) - l.Int("at_most")
		if l.Has("at_least") {
			forced = l.Int("at_least") - l.count(min(start, l.day), l.day) - (end - max(start, l.day))
		}
		if l.String("count") == "windows" {
			beyond, forced = 1, min(1, forced)
		}
		if score += float64(beyond); l.forgives {
			score -= float64(max(0, forced))
		}
	}
	return score
}

func (l literalLine) spacing() (score float64) {
	last := -1
	for i, is := range l.selected {
		if is && last >= 0 && i >= l.day && i-last-1 < l.Int("min_gap") {
			score++
		}
		if is {
			last = i
		}
	}
	return score
}

func (l literalLine) run() (score float64) {
	length := 0
	for i := range l.units {
		if !l.selected[i] || i < l.day && !l.Bool("carry_over") {
			continue
		}
		if length++; i >= l.day && l.Has("max") && length > l.Int("max") {
			score++
		}
		next := i + 1
		if next < len(l.units) && l.continues(i, next) {
			continue
		}
		mendable := next > l.day || !l.forgives
		for other := l.day; other < len(l.units); other++ {
			mendable = mendable || l.continues(i, other)
		}
		if next >= l.day && next < len(l.units) && mendable {
			score += float64(max(0, l.Int("min")-length))
		}
		for ; next >= l.day && mendable && length%max(1, l.Int("multiple_of")) > 0; length++ {
			score++
		}
		length = 0
	}
	return score
}

func (l literalLine) continues(i, next int) bool {
	return l.selected[next] && l.values[next] == l.values[i]
}

// neighbours adds up a price for each unit after another. Of the first, it may forgive what any unit would cost there.
func (l literalLine) neighbours(price func(before, i int) float64) (score float64) {
	least := math.Inf(1)
	for i := max(1, l.day); i < len(l.units); i++ {
		score, least = score+price(i-1, i), min(least, price(max(0, l.day-1), i))
	}
	if l.forgives && l.day > 0 {
		score -= least
	}
	return score
}

func (l literalLine) changeover() float64 {
	return l.neighbours(func(before, i int) float64 {
		if !l.selected[i] || l.values[before] == l.values[i] {
			return 0
		}
		if cost, listed := l.Costs("costs")[l.values[before]][l.values[i]]; listed {
			return cost
		}
		return 1
	})
}

func (l literalLine) follow() float64 {
	return l.neighbours(func(before, i int) float64 {
		matches := func(option string) bool { return l.Selector(option).Matches(l.problem, l.units[i]) }
		if l.selected[before] && (l.Has("must") && !matches("must") || l.Has("must_not") && matches("must_not")) {
			return 1
		}
		return 0
	})
}

func (l literalLine) position() (score float64) {
	for i := l.day; i < len(l.units); i++ {
		for option, sign := range map[string]int{"earliest": 1, "latest": -1} {
			slot, set := l.Options[option].(int)
			if text, _ := l.problem.Attribute(l.units[i], l.String(option)); text != "" {
				slot, set = l.slot(option, text), true
			} else if text := l.String(option); strings.HasPrefix(text, "2026") {
				slot, set = l.slot(option, text), true
			}
			if set && l.selected[i] {
				score += float64(max(0, sign*(slot-(i-l.day+1))))
			}
		}
	}
	return score
}

func (l literalLine) precedence() (score float64) {
	waited := false
	for i := l.day; i < len(l.units); i++ {
		if waited && l.selected[i] {
			score++
		}
		waited = waited || l.Selector("before").Matches(l.problem, l.units[i])
	}
	return score
}

func (l literalLine) spread() (score float64) {
	for _, value := range slices.Compact(slices.Sorted(slices.Values(l.values))) {
		count := func(end int) (units float64) {
			for i := l.day; i < end; i++ {
				if l.selected[i] && l.values[i] == value {
					units++
				}
			}
			return units
		}
		size := len(l.units) - l.day
		for k := 1; k <= size; k++ {
			gap := count(l.day+k) - float64(k)*count(len(l.units))/float64(size)
			score += gap * gap
		}
	}
	return score
}
