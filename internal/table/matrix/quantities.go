package matrix

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

const (
	perParent  = "each quantity is read as that for one parent"
	multiplied = "each quantity is read as already multiplied by its parents'"
)

// settleQuantities makes each quantity that for one parent, if the export has multiplied them through the levels.
func (b *bill) settleQuantities() {
	reading := b.Src.Quantities
	if reading == "" && (b.isTree || b.has(topRole) || b.has(levelRole)) {
		reading = b.inferQuantities()
	}
	if reading == "" && !b.isTree && sense.CountOf(headed.TermsOf(b.Heading(b.column(b.amount)))) == sense.TotalCount && b.weighQuantities().first != nil && !b.has(topRole) && !b.has(levelRole) {
		b.askAboutQuantities(b.weighQuantities().first, true)
	}
	if reading != "multiplied" {
		return
	}
	if !b.isTree {
		b.divideTotals()
		return
	}
	for i := range slices.Backward(b.lines) { // so that the line above still has its own multiplied quantity
		if l := &b.lines[i]; l.above != none && b.lines[l.above].amount > 0 {
			l.amount = decimal.Round(l.amount / b.lines[l.above].amount)
		}
	}
}

// divideTotals undoes the multiplying where the rows may be in any order: all that a subassembly's
// listings take of a part, over all the pieces of it that they are for.
func (b *bill) divideTotals() {
	pieces, rooted := make([]float64, len(b.names.Names)), make([]bool, len(b.names.Names))
	for _, l := range b.lines {
		if l.state == counted || l.state == root {
			pieces[l.item] += math.Abs(l.amount) // a root's blank is one
			rooted[l.item] = rooted[l.item] || l.state == root
		}
	}
	for _, l := range b.lines { // a subassembly that is also listed by itself is listed for one more
		if l.state == counted && l.owner == l.top && pieces[l.owner] > 0 && !rooted[l.owner] {
			pieces[l.owner], rooted[l.owner] = pieces[l.owner]+1, true
		}
	}
	firsts := map[[3]int32]*line{}
	for i := range b.lines {
		l := &b.lines[i]
		if l.state != counted || pieces[l.owner] == 0 {
			continue
		}
		l.above, l.top = none, none
		if first := firsts[[3]int32{l.owner, l.item, l.condition}]; first != nil {
			first.amount += l.amount
			b.drop(l, listedAgain)
		} else {
			firsts[[3]int32{l.owner, l.item, l.condition}] = l
		}
	}
	for _, l := range firsts {
		l.amount = decimal.Round(l.amount / pieces[l.owner])
	}
}

// applyTitleBase divides a product's own lines by the number of pieces that the title says they are for.
func (b *bill) applyTitleBase() {
	title, base := b.titleWords(), 1.0
	for i, label := range title[:max(0, len(title)-1)] {
		t, value := headed.TermsOf(label), strings.Fields(title[i+1])[0]
		// A list that is exploded for a required quantity gives that after the base.
		if (sense.CountOf(t) == sense.Base || sense.IsQuantity(t) && t.Any("reqd required") || t.Any("~einsatzm")) && headed.LooksNumeric(grid.Cell{Text: value}) && !b.has(baseRole) {
			base = cmp.Or(b.Number(&grid.Row{Number: b.HeaderRow - 1, Cells: []grid.Cell{{Text: value}}}, 0), 1)
		}
	}
	if base == 1 {
		return
	}
	b.Note("the title says that each %s is for %g pieces", b.amount, base)
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted && (l.above == none || b.lines[l.above].state == root) {
			l.amount = decimal.Round(l.amount / base)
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
	// impossible says that such a line is of a subassembly that only one line names.
	impossible bool
}

func (b *bill) weighQuantities() (e quantityEvidence) {
	type pair struct{ owner, item, condition int32 }
	earlier, mentions := map[pair]*line{}, make([]int, len(b.names.Names))
	for _, l := range b.lines {
		mentions[l.item]++
	}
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
			e.indivisible, e.impossible = e.indivisible+1, e.impossible || mentions[l.owner] == 1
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
	e, header := b.weighQuantities(), headed.TermsOf(b.Heading(b.column(b.amount)))
	if !b.isTree && sense.CountOf(header) == sense.TotalCount { // in any order of rows
		if e.impossible {
			b.askAboutQuantities(e.first, true)
			return ""
		}
		b.Note(multiplied)
		return "multiplied"
	}
	if e.first == nil {
		return ""
	}
	isSAP := header.Any("cun kme") || b.has(levelRole) && headed.TermsOf(b.Heading(b.column(levelRole))).Any("explosion ~auflosung") ||
		headed.TermsOf(strings.Join(b.Title(), " ")).Any("~plantusagealt ~werkverwalt")
	hasTotals := slices.ContainsFunc(b.spare, func(p *headed.Profile) bool { return sense.CountOf(p.Terms) == sense.TotalCount })
	switch count := sense.CountOf(header); {
	case e.scaled > e.same, e.same == 0 && count == sense.TotalCount:
		b.Note(multiplied)
		return "multiplied"
	case e.same > 0 || hasTotals || count == sense.PerCount && !sense.IsPerPiece(header) || e.indivisible > 0 && !b.isTree:
		b.Note(perParent)
	case isSAP && (b.isTree || b.hasHeadings):
		b.Note(multiplied + ", as SAP lists them")
		return "multiplied"
	case e.indivisible > 0 || !b.isTree:
		b.askAboutQuantities(e.first, true)
	default:
		b.askAboutQuantities(e.first, false)
	}
	return ""
}

func (b *bill) askAboutQuantities(l *line, likelyPerParent bool) {
	parents := b.lines[l.above].amount
	b.Ask(b.At(int(l.row), b.column(b.amount)), fmt.Sprintf("%s is listed under %g of %s with the quantity %g, which can be read in two ways.", b.nameOf(l.item), parents, b.nameOf(l.owner), l.amount),
		headed.Set("quantities", "per_parent", fmt.Sprintf("if that makes %g in all", decimal.Round(l.amount*parents))).LikelyIf(likelyPerParent),
		headed.Set("quantities", "multiplied", fmt.Sprintf("if it makes %g", l.amount)))
}
