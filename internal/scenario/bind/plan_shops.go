package bind

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
)

// ShopOrders reads what a sequence that is to be built as it stands says of a line's shops. It returns nil for a fault.
func ShopOrders(p *framework.Problem, sequence *table.Sequence, faults *diag.List) *table.ShopOrders {
	isAttribute := func(name string) bool {
		return slices.ContainsFunc(p.Units(), func(unit framework.Unit) bool {
			_, has := p.Attribute(unit, name)
			return has
		})
	}
	if !assemble.ReportTable(faults, nil, sequence.CheckShops(p.Shops, isAttribute)) {
		return nil
	}
	orders, err := sequence.InShops(p.Shops)
	assemble.ReportTable(faults, nil, err)
	return orders
}

// meets holds the rows to the demand and to its frozen start, whatever the buffers can do.
func meets(c runner.Case, sequence *table.Sequence) error {
	last := *c.Problem
	last.Shops = nil
	_, err := evaluator.Resolve(&last, namesIn(sequence, c))
	return err
}

// resolve returns what keeps a file's sequence from being built, and where in the file that shows.
func resolve(c runner.Case, sequence *table.Sequence, orders *table.ShopOrders) (at diag.Place, err error) {
	if err = meets(c, sequence); err == nil && len(c.Problem.Shops) > 0 {
		_, err = evaluator.ResolveShops(c.Problem, orders.Names(len(c.Problem.Orders) > 0), orders.Lanes)
	}
	if wrong, ok := errors.AsType[*evaluator.SequenceError](err); ok {
		return orders.At(wrong.Shop, wrong.Position), err
	}
	return orders.At("", -1), err
}

// ShopsMend says how to have mmsrun choose what a file gives for the shops, if that may be at fault.
func ShopsMend(orders *table.ShopOrders, err error) string {
	if wrong, ok := errors.AsType[*evaluator.SequenceError](err); !ok || wrong.Shop == "" || wrong.Position < 0 || !orders.IsGiven() {
		return ""
	}
	return ". Correct the plan, or clear a shop's column: mmsrun then chooses the blank lanes, and gives a shop without positions the sequence of the next shop"
}

// addShopOrders sets the options by which the sequencer "given" takes them.
func addShopOrders(options framework.Options, orders *table.ShopOrders) {
	if !orders.IsGiven() {
		return
	}
	texts := func(byShop [][]int, plus int) []string {
		return lists.Map(byShop, func(numbers []int) string {
			return strings.Join(lists.Map(numbers, func(number int) string { return strconv.Itoa(number + plus) }), " ")
		})
	}
	options["shops"], options["lanes"] = texts(orders.Units, 1), texts(orders.Lanes, 0)
}

// takeShop leaves a criterion's plans the order of its shop, unless that is the last.
func (b *Binder) takeShop(c *criterion) {
	shops := b.input.Declared.Shops
	for option, plan := range c.plans {
		if plan == nil || c.shop == "" || len(shops) == 0 || c.shop == shops[len(shops)-1].Text {
			continue
		}
		if own, err := plan.In(c.shop); assemble.ReportTable(b.faults, nil, err) {
			c.plans[option] = own
		}
	}
}
