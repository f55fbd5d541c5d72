package draft

import "slices"

// edition has, by unit of the bank, the product that some days build it as. Nil stands for the products that the line's problem gives.
type edition []int

// Build says what the bank's units are on a day, if that changes from day to day. Days that agree must share the list.
func (d *Day) Build(products []int) {
	if known := d.Line.editions; len(known) == 0 || &known[len(known)-1][0] != &products[0] {
		d.Line.editions = append(known, products)
	}
	d.edition = products
}

func (ln *Line) product(e edition, u int32) int {
	if int(u) < len(e) {
		return e[u]
	}
	return ln.Problem.Orders[u].Product
}

// product returns the entry of the line's problem that has a unit's parts on this day.
func (d *Day) product(u int32) int { return d.Line.product(d.edition, u) }

// allEditions has at least one.
func (ln *Line) allEditions() []edition {
	if ln.editions == nil {
		return []edition{nil}
	}
	return ln.editions
}

// alwaysAlike reports whether two units' products have the same value on all of a line's days.
func alwaysAlike[T comparable](ln *Line, byProduct []T, a, b int32) bool {
	return !slices.ContainsFunc(ln.allEditions(), func(e edition) bool { return byProduct[ln.product(e, a)] != byProduct[ln.product(e, b)] })
}
