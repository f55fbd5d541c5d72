package plan

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// These end the error of a [Request] that leaves something open. They name no flag, since the board asks too.
var (
	ErrWhichOrder  = errors.New("name the order that the new units are like")
	ErrWhichDemand = errors.New("choose one")
)

// sample is what each of the units of a [Request] is.
type sample struct {
	Order
	// units is by line. like is the unit of the bank that it has its bills from, or -1 if they never change.
	units []framework.Unit
	like  int
}

func (h *Horizon) sampleOf(u int) sample {
	return sample{h.Orders[u], lists.Map(h.Lines, func(line Line) framework.Unit { return line.Problem.Orders[u] }), u}
}

// with returns the sample with another value of an attribute, if that has a name.
func (s sample) with(attribute, value string) sample {
	s.units = lists.Map(s.units, func(unit framework.Unit) framework.Unit {
		if attribute != "" {
			own := map[string]string{}
			maps.Copy(own, unit.Attributes)
			own[attribute], unit.Attributes = value, own
		}
		return unit
	})
	return s
}

// released returns a sample that has no dates.
func (h *Horizon) released(s sample) sample {
	s.Release, s.Due = time.Time{}, time.Time{}
	return s.with(h.Columns.Release, "").with(h.Columns.Due, "")
}

// options returns the attributes that say what a unit is, and not when it is wanted.
func (h *Horizon) options(attributes map[string]string) map[string]string {
	options, c := maps.Clone(attributes), h.Columns
	maps.DeleteFunc(options, func(name, value string) bool {
		_, isCondition := h.problems[0].Conditions[name]
		return value == "" || isCondition || name == c.Release || name == c.Due || name == c.Weight || name == c.Rank
	})
	return options
}

func (h *Horizon) sampleFor(r Request) (sample, error) {
	if r.Like == "" {
		return h.sampleOfProduct(r.Product)
	}
	numbers := lists.Map(h.Orders, func(order Order) string { return order.Number })
	if u := slices.Index(numbers, r.Like); u >= 0 {
		return h.sampleOf(u), nil
	}
	// A launched order has left the bank, so its bill is that of a unit on the line, or of another order.
	isAsked := func(unit framework.Unit) bool { return unit.Order == r.Like }
	var launches []Launch
	if h.Replan != nil {
		launches = h.Replan.Launches
	}
	for _, p := range h.problems {
		if k := slices.IndexFunc(p.Previous, isAsked); k >= 0 {
			if !slices.ContainsFunc(h.Lines, func(line Line) bool { return line.Editions != nil || line.Problem != h.Lines[0].Problem }) {
				return h.released(sample{units: slices.Repeat(p.Previous[k:k+1], len(h.Lines)), like: -1}), nil
			}
			launches = []Launch{{Order: r.Like, Product: p.Products[p.Previous[k].Product].Name, Attributes: p.Attributes(p.Previous[k])}}
		}
	}
	k := slices.IndexFunc(launches, func(made Launch) bool { return made.Order == r.Like })
	if k < 0 {
		numbers = append(numbers, lists.Map(launches, func(made Launch) string { return made.Order })...)
		for _, p := range h.problems {
			numbers = append(numbers, lists.Map(p.Previous, func(unit framework.Unit) string { return unit.Order })...)
		}
		numbers = slices.DeleteFunc(lists.Distinct(numbers), func(number string) bool { return number == "" })
		return sample{}, fmt.Errorf("there is no open order %q.%s", r.Like, suggest.Hint(r.Like, numbers))
	}
	for u := range h.Orders {
		if h.Product(u) == launches[k].Product && maps.Equal(h.options(h.describe(u).Attributes), h.options(launches[k].Attributes)) {
			return h.released(h.sampleOf(u)), nil
		}
	}
	return sample{}, fmt.Errorf("order %q has been launched, and no open order has the same options, so its parts are no longer known. Name an open order that is like it", r.Like)
}

// sampleOfProduct stops if the product's orders differ in anything that could change the date.
func (h *Horizon) sampleOfProduct(name string) (sample, error) {
	var samples []sample
	seen := map[string]bool{}
	for u := range h.Orders {
		if h.Product(u) != name {
			continue
		}
		if key := fmt.Sprint(h.options(h.problems[0].Orders[u].Attributes), h.billsOf(u)); !seen[key] {
			seen[key], samples = true, append(samples, h.released(h.sampleOf(u)))
		}
	}
	if len(samples) == 0 {
		return h.sampleOfUnordered(name)
	}
	all := h.withUnits(samples)
	w, err := all.newDraft(nil)
	if err != nil {
		return sample{}, err
	}
	kinds, first := w.Kinds(), len(h.Orders)
	for i, other := range samples[1:] {
		u := first + 1 + i
		if kinds[u] == kinds[first] && !w.Blind && slices.Equal(all.billsOf(u), all.billsOf(first)) {
			continue
		}
		a, b := h.options(all.describe(first).Attributes), h.options(all.describe(u).Attributes)
		differing := slices.DeleteFunc(lists.Distinct(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))))), func(name string) bool { return a[name] == b[name] })
		if len(differing) == 0 {
			differing = []string{"their parts"}
		}
		return sample{}, fmt.Errorf("the orders of %q are not all alike, and the date may depend on that: %q and %q differ in %s. So %w",
			name, samples[0].Number, other.Number, words.Joined(differing), ErrWhichOrder)
	}
	return samples[0], nil
}

// billsOf lists, for each line, the products that it builds a unit as.
func (h *Horizon) billsOf(u int) (products []int) {
	for _, line := range h.Lines {
		if products = append(products, -1); line.Where.Matches(line.Problem, line.Problem.Orders[u]) {
			products = append(append(products, line.Problem.Orders[u].Product), lists.Map(line.Editions, func(e Edition) int { return e.Products[u] })...)
		}
	}
	return products
}

// sampleOfUnordered takes a product that the bank lacks only if nothing about it is left to an order to say.
func (h *Horizon) sampleOfUnordered(name string) (sample, error) {
	s := sample{like: -1}
	hasParts := func(product framework.Product) bool { return len(product.Parts)+len(product.OtherParts) > 0 }
	for _, line := range h.Lines {
		p := line.Problem
		i := slices.IndexFunc(p.Products, func(product framework.Product) bool { return product.Name == name && !product.Empty })
		if i < 0 {
			return s, fmt.Errorf("there is no product %q.%s", name, suggest.Hint(name, lists.Map(p.Products, func(product framework.Product) string { return product.Name })))
		}
		hasOptions := slices.ContainsFunc(p.Orders, func(unit framework.Unit) bool { return len(h.options(unit.Attributes)) > 0 })
		if hasOptions || line.Editions != nil || len(p.Conditions) > 0 || !hasParts(p.Products[i]) && slices.ContainsFunc(p.Products, hasParts) {
			return s, fmt.Errorf("%q has no open order, so its options and parts are not known. Add an order for one unit of it, and %w", name, ErrWhichOrder)
		}
		s.units = append(s.units, framework.Unit{Product: i})
	}
	return s, nil
}

// unusedNumber is what the new units' order is called.
func (h *Horizon) unusedNumber() string {
	taken, number := map[string]bool{}, "new"
	for _, order := range h.Orders {
		taken[order.Number] = true
	}
	for n := 2; taken[number]; n++ {
		number = "new-" + strconv.Itoa(n)
	}
	return number
}

// withUnits returns the horizon with some more units at the end of its bank. It keeps the frozen zone as it was laid out.
func (h *Horizon) withUnits(samples []sample) *Horizon {
	more := *h
	more.Orders = slices.Concat(h.Orders, lists.Map(samples, func(s sample) Order { return s.Order }))
	more.Lines, more.problems = slices.Clone(h.Lines), slices.Clone(h.problems)
	for i := range more.Lines {
		line := &more.Lines[i]
		line.Editions = lists.Map(line.Editions, func(e Edition) Edition {
			e.Products = slices.Concat(e.Products, lists.Map(samples, func(s sample) int { return e.Products[s.like] }))
			e.Lacks = slices.Concat(e.Lacks, lists.Map(samples, func(s sample) bool { return e.Lacks[s.like] }))
			return e
		})
		if twin := slices.Index(h.problems, h.problems[i]); twin < i {
			line.Problem, more.problems[i] = more.Lines[twin].Problem, more.problems[twin]
			continue
		}
		bank, p := *line.Problem, *h.problems[i]
		bank.Orders, bank.Demand = slices.Clip(bank.Orders), slices.Clone(bank.Demand)
		for _, s := range samples {
			unit := s.units[i]
			unit.Order = s.Number
			bank.Orders = append(bank.Orders, unit)
			bank.Demand[unit.Product]++
		}
		p.Orders, p.Demand = slices.Concat(bank.Orders, p.Orders[len(h.Orders):]), bank.Demand
		line.Problem, more.problems[i] = &bank, &p
	}
	if h.carried != nil {
		more.carried = slices.Concat(h.carried, make([]bool, len(samples)))
	}
	more.editions = lists.Map(more.Days, more.editionOf)
	more.goal = more.newGoal()
	return &more
}
