package draft

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Rule is a line's rule, or the supply of one part, as a draft follows it.
type Rule struct {
	// Name is the rule's, and Part is empty unless it is about supply.
	Name, Part string
	Hard       bool
	Strain     int
	// Weight is the price of one Fault, for a search to set.
	Weight float64

	follower
	// line is nil for a supply, which lines may share.
	line *Line
	// ordered is set for a rule of an earlier shop that is only followed by what a day holds. It is the rule as that shop's order has it.
	ordered neighbourly
	// remembers says that the follower keeps counts, so that an undo must be booked too.
	remembers bool
}

// counted returns the follower that knows what the rule counts.
func (r *Rule) counted() follower {
	if r.ordered != nil {
		return r.ordered
	}
	return r.follower
}

// follower keeps the books of one kind of shape.
type follower interface {
	// book takes a span out of the books with the sign -1, and after a change enters what stands
	// there with 1. The two results add up to the change in strain.
	book(s span, sign int) int
	// spots visits the indexes into Line.Units at which a change might ease a day.
	spots(day *Day, visit func(i int))
	// alike reports whether two units can change places for nothing.
	alike(line *Line, a, b int32) bool
}

// marks reduces each unit of a line to the number that a shape cares about.
type marks []int32

func (m marks) alike(_ *Line, a, b int32) bool { return m[a] == m[b] }

func (m marks) marking() marks { return m }

func (m marks) sum(units []int32) (total int) {
	for _, u := range units {
		total += int(m[u])
	}
	return total
}

// Fit adapts the rules of a problem to its day.
type Fit func(*framework.Problem) *framework.Problem

// Follow sets the lines' rules up, once all days are added.
func (w *Draft) Follow(registry *framework.Registry, fit Fit, stocks []*supply.Stock) error {
	for _, line := range w.Lines {
		line.shapes = lists.Map(line.Problem.Rules, registry.Shape)
		units := sync.OnceValue(func() []framework.Unit { return slices.Concat(line.Problem.Orders, line.Problem.Previous) })
		line.between = make([]neighbourly, len(line.shapes))
		for i, c := range line.Problem.Rules {
			rule := &Rule{Name: c.Name, Hard: c.Hard, line: line}
			// relaxed stands for the rule while days are not in order, and may be nil.
			var relaxed follower
			var err error
			shop := line.Problem.ShopOf(c.Shop)
			loose := !w.OneOrder && ReordersBehind(line.Problem, shop)
			w.Guesses = w.Guesses || c.Hard && shop != line.Problem.ShopOf("")
			w.Blind = w.Blind || c.Hard && len(line.Problem.Shops) > 1 && registry.Traits(c).ByPart
			switch s := line.shapes[i].(type) {
			case shape.Window, shape.Run, shape.Pair:
				if loose {
					w.followLoosely(rule, s, c, shop)
					continue
				}
				if line.Twin == line {
					line.between[i] = newNeighbourly(w, s, line.Problem, w.asBuiltIn(line, shop, units()), c)
				}
				rule.follower, relaxed = line.Twin.between[i], line.Twin.between[i].relaxed(line)
			case shape.Precedence:
				rule.follower = &precedence{line.toBuild(shop, s.Marks(line.Problem, units())), w}
			case shape.Period:
				relaxed = newPeriods(w, s, s.Of.Marks(line.Problem, units()), shop)
				rule.follower = relaxed
			case shape.Slot:
				if c.Hard {
					relaxed, err = newPlaces(w, s, line, shop)
					rule.follower = relaxed
				}
			case shape.Cumulative: // lines may share a stock, so each of those gets a rule below
			default:
				if w.Blind = w.Blind || c.Hard; c.Hard && !registry.Traits(c).Levels {
					if w.Loose = w.Loose || loose; !loose {
						rule.follower, err = newScored(w, line, c, registry, fit)
						rule.remembers = true
					}
				}
			}
			if err != nil {
				return fmt.Errorf("rule %q: %w", c.Name, err)
			}
			if rule.follower != nil {
				w.add(rule, relaxed)
			}
		}
	}
	for _, stock := range stocks {
		w.followSupply(stock)
	}
	w.Guesses = w.Guesses || w.Blind
	w.Relax(false)
	return nil
}

func (w *Draft) add(rule *Rule, relaxed follower) {
	if w.all = append(w.all, rule); !rule.Hard {
		return
	}
	switch w.exact = append(w.exact, rule); relaxed {
	case nil:
	case rule.follower:
		w.relaxed = append(w.relaxed, rule)
	default:
		w.relaxed = append(w.relaxed, &Rule{Name: rule.Name, Hard: true, follower: relaxed, line: rule.line, remembers: true})
	}
}

// Spots visits the indexes into Line.Units at which a change might ease a day.
func (w *Draft) Spots(day *Day, visit func(i int)) {
	for _, rule := range day.Line.rules {
		if rule.Strain > 0 && !day.Frozen {
			rule.spots(day, visit)
			w.Work += int64(day.Len)
		}
	}
}

// Strains reports whether a rule is strained within a day.
func (w *Draft) Strains(rule *Rule, day *Day) (strained bool) {
	if rule.Strain > 0 {
		rule.spots(day, func(int) { strained = true })
	}
	return strained
}

// Kinds gives one number to the units of the bank, and the empty slot, that no hard rule tells apart.
func (w *Draft) Kinds() []int32 {
	kinds, numbers := make([]int32, w.Empty+1), map[string]int32{}
	var key []byte
	followers := slices.Clone(w.upstream)
	for _, rule := range w.exact {
		followers = lists.AppendNew(followers, rule.follower)
	}
	for u := range kinds {
		key = key[:0]
		for _, f := range followers {
			if marked, ok := f.(interface{ marking() marks }); ok {
				key = binary.AppendVarint(key, int64(marked.marking()[u]))
			} else {
				key = f.(interface{ appendKey([]byte, int) []byte }).appendKey(key, u)
			}
		}
		for _, line := range w.Lines {
			if line.Stages != nil {
				key = append(key, byte(line.stage(int32(u))))
			}
		}
		if _, seen := numbers[string(key)]; !seen {
			numbers[string(key)] = int32(len(numbers))
		}
		kinds[u] = numbers[string(key)]
	}
	return kinds
}

// Tail returns how many of a day's last units the hard rules can see from later days.
func (w *Draft) Tail(day *Day) (tail int) {
	line := day.Line
	if day.End() == len(line.Units) {
		return 0
	}
	for _, rule := range line.rules {
		if r, ok := rule.follower.(interface{ tail(*Day) int }); ok {
			tail = max(tail, r.tail(day))
		}
	}
	return min(tail, day.Len)
}
