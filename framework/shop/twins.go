package shop

import (
	"cmp"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Twins gives one number to the indexes into p.Units() that a plan cannot tell apart, since they are of one order.
func Twins(p *framework.Problem) []int { return firstsBy(p, cmp.Or(p.OrderAttribute, "order")) }

// firstsBy has, for each unit, the first of the orders that has its value of an attribute.
func firstsBy(p *framework.Problem, attribute string) []int {
	firsts, known := make([]int, len(p.Units())), make(map[string]int, len(p.Orders))
	for u := range firsts {
		if firsts[u] = u; len(p.Orders) > 0 {
			value, _ := p.Attribute(p.Orders[u], attribute)
			if first, seen := known[value]; seen {
				firsts[u] = first
			} else {
				known[value] = u
			}
		}
	}
	return firsts
}

// numbering spares looking the order numbers up for each shop. Its lists differ only where there is a Problem.OrderAttribute.
type numbering struct{ twins, namesakes []int }

func numberingOf(p *framework.Problem) numbering {
	twins := Twins(p)
	if p.OrderAttribute == "" {
		return numbering{twins, twins}
	}
	return numbering{twins, firstsBy(p, "order")}
}

// alike returns a shop's order by twins.
func (n numbering) alike(own framework.Sequence) []int {
	return lists.Map(own.Units(), func(u int) int { return n.twins[u] })
}

// rising gives the units of each order their indexes in rising order, so that they are the same in every shop.
func (n numbering) rising(own framework.Sequence) framework.Sequence {
	if own.Upstream = nil; len(own.Orders) > 0 {
		own.Orders = Exits(lists.Map(own.Orders, func(u int) int { return n.namesakes[u] }), n.namesakes)
	}
	if len(own.Lanes) == 0 {
		own.Lanes = nil
	}
	return own
}
