package goal

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Class is the units of one product that nothing in the goal tells apart.
type Class struct {
	// Product is its first unit's. The others may be other variants, if no term sees variants.
	Product, Count int
	// Units lists its orders as the problem does. Without orders it holds the product alone.
	Units []int
	// pinned is the position of a frozen order, which is a class of its own, or -1.
	pinned int
}

func (g *Goal) classify() {
	p, units := g.Problem, g.Problem.Units()
	pins, productKeys := lineup.Pins(p), g.productKeys()
	pinned := func(u int) int {
		if k, frozen := pins[u]; frozen {
			return k
		}
		return -1
	}
	keys := make([]int32, len(units))
	refine(keys, func(u int) int { return productKeys[units[u].Product] })
	refine(keys, pinned)
	refine(keys, numberings(g.Terms())...)
	g.classOf = make([]int32, len(units))
	known := map[int32]int32{}
	for u, unit := range units {
		if g.classOf[u] = -1; lineup.Count(p, u) == 0 {
			continue
		}
		c, seen := known[keys[u]]
		if !seen {
			c, known[keys[u]] = int32(len(g.Classes)), int32(len(g.Classes))
			g.Classes = append(g.Classes, Class{Product: unit.Product, pinned: pinned(u)})
			g.FirstUnits = append(g.FirstUnits, u)
		}
		g.classOf[u] = c
		g.Classes[c].Count += lineup.Count(p, u)
		g.Classes[c].Units = append(g.Classes[c].Units, u)
	}
}

// productKeys gives one number to the entries of Problem.Products that may share a class. A goal of
// product rates alone cannot tell variants apart, which keeps its proofs as small as without them.
func (g *Goal) productKeys() []int {
	p := g.Problem
	rates := len(p.Orders) > 0 && g.All(func(t *Term) bool { return t.Type == "variance" || t.Type == "max_deviation" })
	keys := p.Fold().Of
	for entry := range keys {
		if !rates {
			keys[entry] = entry
		}
	}
	for _, unit := range p.Frozen {
		if unit.Order == "" { // it asks for this very variant
			keys[unit.Product] = -1 - unit.Product
		}
	}
	return keys
}

func (t *Term) classOf(unit int) int {
	if t.Class == nil {
		return unit
	}
	return t.Class(unit)
}

// refine splits the groups that keys stand for wherever one of some other numberings differs.
// It packs the numbers as digits into one word, and goes through a map only when that is full.
func refine(keys []int32, numberings ...func(int) int) {
	if len(keys) == 0 {
		return
	}
	packed, digits := lists.Map(keys, func(key int32) int64 { return int64(key) }), make([]int64, len(keys))
	count := slices.Max(packed) + 1
	for _, number := range numberings {
		for i := range digits {
			digits[i] = int64(number(i))
		}
		base := slices.Max(digits) + 1
		if slices.Min(digits) < 0 || base <= 0 || base > math.MaxInt32 {
			base = renumber(digits)
		}
		if count > math.MaxInt64/base {
			count = renumber(packed)
		}
		for i, digit := range digits {
			packed[i] = packed[i]*base + digit
		}
		count *= base
	}
	renumber(packed)
	for i, key := range packed {
		keys[i] = int32(key)
	}
}

// renumber numbers some values from 0 as they are met, and returns how many different ones there are.
func renumber(values []int64) int64 {
	numbers := map[int64]int64{}
	for i, value := range values {
		number, seen := numbers[value]
		if !seen {
			number = int64(len(numbers))
			numbers[value] = number
		}
		values[i] = number
	}
	return int64(len(numbers))
}

func numberings(terms []*Term) []func(unit int) int {
	return lists.Map(terms, func(t *Term) func(int) int { return t.classOf })
}

// Kinds numbers the classes so that those which the terms cannot tell apart share a
// number. It only steers a search: a scorer may also tell products apart.
func (g *Goal) Kinds(terms []*Term) []int32 {
	kinds := make([]int32, len(g.Classes))
	refine(kinds, lists.Map(terms, func(t *Term) func(int) int {
		return func(c int) int { return t.classOf(g.FirstUnits[c]) }
	})...)
	return kinds
}

// UnitOfEach returns one unit for each of the numbers that [Goal.Kinds] has given.
func (g *Goal) UnitOfEach(kinds []int32) (units []int) {
	for class, kind := range kinds {
		if int(kind) == len(units) {
			units = append(units, g.FirstUnits[class])
		}
	}
	return units
}

// UnitKinds numbers a problem's units so that those which some terms cannot tell apart share a number. It only
// steers a search, unless byProduct keeps the products apart too.
func UnitKinds(p *framework.Problem, terms []*Term, byProduct bool) []int32 {
	units := p.Units()
	kinds := make([]int32, len(units))
	if byProduct {
		refine(kinds, func(u int) int { return units[u].Product })
	}
	refine(kinds, numberings(terms)...)
	return kinds
}

// IsVast reports whether the narrowest beam would take seconds, and merely setting up a search a good part of one.
// Time is then best spent on moves from one start.
func (g *Goal) IsVast() bool {
	const vast = 3e10
	return float64(g.Size)*float64(len(g.Classes))*float64(len(g.Terms())) > vast
}

// Allows reports whether the frozen start lets a class take a position.
func (g *Goal) Allows(k int, class int32) bool {
	c := &g.Classes[class]
	if k >= len(g.Problem.Frozen) || c.pinned >= 0 {
		return c.pinned < 0 || c.pinned == k
	}
	return g.Problem.Frozen[k].Order == "" && g.Problem.Frozen[k].Product == c.Product
}

// Sequence gives each class its orders as they are listed.
func (g *Goal) Sequence(classes []int32) framework.Sequence {
	s := framework.Sequence{Products: make([]int, len(classes))}
	for k, c := range classes {
		s.Products[k] = g.Classes[c].Product
	}
	if len(g.Problem.Orders) > 0 {
		s.Orders = make([]int, len(classes))
		used := make([]int, len(g.Classes))
		for k, c := range classes {
			s.Orders[k] = g.Classes[c].Units[used[c]]
			s.Products[k] = g.Problem.Orders[s.Orders[k]].Product
			used[c]++
		}
	}
	return s
}

// ClassesOf is the reverse of Sequence, for a sequence with its orders filled in.
func (g *Goal) ClassesOf(s framework.Sequence) []int32 {
	return lists.Map(s.Units(), func(unit int) int32 { return g.classOf[unit] })
}

// InOrderOf gives the positions of each kind that the goal's terms see to its classes, in the order that another sequence has them.
// So a plan that was made for those terms alone keeps some of what the other is good at.
func (g *Goal) InOrderOf(classes, other []int32) []int32 {
	kinds, frozen := g.Kinds(g.Terms()), len(g.Problem.Frozen)
	waiting, ordered := make([][]int32, len(kinds)), slices.Clone(classes)
	for _, class := range g.Complete(classes[:frozen], other)[frozen:] {
		waiting[kinds[class]] = append(waiting[kinds[class]], class)
	}
	for k := frozen; k < len(ordered); k++ {
		queue := &waiting[kinds[classes[k]]]
		ordered[k], *queue = (*queue)[0], (*queue)[1:]
	}
	return ordered
}

// Counts returns the number of units in each class.
func (g *Goal) Counts() []int {
	return lists.Map(g.Classes, func(class Class) int { return class.Count })
}

// Complete follows the first classes of a sequence with the remaining units, in the
// order that a whole sequence has them, and brings the frozen ones to the front.
func (g *Goal) Complete(first, whole []int32) []int32 {
	taken := make([]int, len(g.Classes))
	for _, c := range first {
		taken[c]++
	}
	classes := append(make([]int32, 0, g.Size), first...)
	for _, c := range whole {
		if taken[c]--; taken[c] < 0 {
			classes = append(classes, c)
		}
	}
	if len(first) >= len(g.Problem.Frozen) {
		return classes
	}
	return g.ClassesOf(lineup.FromUnits(g.Problem, g.Sequence(classes).Units()))
}
