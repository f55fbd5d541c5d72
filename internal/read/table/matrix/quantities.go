package matrix

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// settleQuantities makes each quantity that for one parent, if the export has multiplied them through the levels.
func (b *bill) settleQuantities() {
	reading := b.Src.Quantities
	if reading == "" && (b.isTree || b.has(topRole) || b.has(levelRole)) {
		reading = b.inferQuantities()
	}
	if reading != "multiplied" {
		return
	}
	for i := range slices.Backward(b.lines) { // so that the line above still has its own multiplied quantity
		if l := &b.lines[i]; l.above != none && b.lines[l.above].amount > 0 {
			l.amount = decimal.Round(l.amount / b.lines[l.above].amount)
		}
	}
}

// quantityEvidence is what the numbers say about how they are meant.
type quantityEvidence struct {
	// first is the first line for which it matters, or nil.
	first *line
	// same and scaled count the lines of a subassembly that is listed twice in different numbers, and whose
	// quantities stay, or grow with it. indivisible counts those that no whole number a parent would give.
	same, scaled, indivisible int
}

func (b *bill) weighQuantities() (e quantityEvidence) {
	type pair struct{ owner, item, condition int32 }
	earlier := map[pair]*line{}
	for i := range b.lines {
		l := &b.lines[i]
		if l.state != counted || l.above == none || b.lines[l.above].amount <= 0 || l.amount == 0 {
			continue
		}
		parents := b.lines[l.above].amount
		if parents != 1 {
			e.first = cmp.Or(e.first, l)
		}
		if l.amount == math.Trunc(l.amount) && parents == math.Trunc(parents) && math.Mod(l.amount, parents) != 0 {
			e.indivisible++
		}
		switch other := earlier[pair{l.owner, l.item, l.condition}]; {
		case other == nil:
			earlier[pair{l.owner, l.item, l.condition}] = l
		case b.lines[other.above].amount == parents:
		case other.amount == l.amount:
			e.same++
		case isNear(other.amount/b.lines[other.above].amount, l.amount/parents):
			e.scaled++
		}
	}
	return e
}

// isNear allows for the three decimals to which systems round what they have multiplied.
func isNear(a, b float64) bool { return math.Abs(a-b) <= 1e-3*max(a, b) }

func (b *bill) inferQuantities() string {
	const (
		perParent  = "each quantity is read as that for one parent"
		multiplied = "each quantity is read as already multiplied by its parents'"
	)
	e, header := b.weighQuantities(), headed.TermsOf(b.Heading(b.column(b.amount)))
	if e.first == nil {
		return ""
	}
	at := b.At(int(e.first.row), b.column(b.amount))
	isSAP := header.Any("cun kme") || b.has(levelRole) && headed.TermsOf(b.Heading(b.column(levelRole))).Any("explosion ~auflosung")
	hasTotals := slices.ContainsFunc(b.spare, func(p *headed.Profile) bool { return sense.CountOf(p.Terms) == sense.TotalCount })
	switch count := sense.CountOf(header); {
	case e.scaled > e.same, e.same == 0 && count == sense.TotalCount:
		b.Note(multiplied)
		return "multiplied"
	case e.same > 0 || hasTotals || count == sense.PerCount && !sense.IsPerPiece(header) || e.indivisible > 0 && !b.isTree:
		b.Note(perParent)
	case isSAP && b.isTree:
		b.Assume(at, multiplied+", as SAP lists them", headed.Argument{Setting: "quantities", Value: "multiplied"})
		return "multiplied"
	case e.indivisible > 0 || !b.isTree:
		b.Assume(at, perParent, headed.Argument{Setting: "quantities", Value: "per_parent"})
	default:
		l, parents := e.first, b.lines[e.first.above].amount
		b.Settle(at, "quantities", `%s stands under %g of %s with the quantity %g, which can be read in two ways. Set quantities = "per_parent" if that makes %g in all, or quantities = "multiplied" if it makes %[4]g.`,
			b.nameOf(l.item), parents, b.nameOf(l.owner), l.amount, decimal.Round(l.amount*parents))
	}
	return ""
}
