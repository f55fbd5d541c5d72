package matrix

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// settleRepeats looks at the lines that name one item twice for one owner. They add up if they are
// at different places in it. A column that alone tells them apart may mean that only one counts.
func (b *bill) settleRepeats() {
	groups := b.repeatedLines()
	if len(groups) == 0 {
		return
	}
	places := headed.Only(b.spare, b.givesPlaces)
	for _, group := range groups {
		differ := func(p *headed.Profile) bool { return b.differ(group, p.Column) }
		if b.Src.Repeats == "add" || b.Failed() || slices.ContainsFunc(places, differ) {
			continue
		}
		if b.has(fromRole) {
			if group = b.supersede(group); len(group) < 2 {
				continue
			}
		}
		second := b.lines[group[1]]
		doubt := fmt.Sprintf("%s already has %s in %s", b.nameOf(second.owner), b.nameOf(second.item), b.At(int(b.lines[group[0]].row), -1).Place())
		telling := headed.Only(b.spare, func(p *headed.Profile) bool {
			return differ(p) && !followsAmount(p) && !namesRows(p) && !slices.Contains(places, p)
		})
		switch unknown := headed.Only(telling, func(p *headed.Profile) bool { return !sense.IsFact(p.Terms) || p.Most(headed.IsDate) }); {
		case len(unknown) > 0 && unknown[0].Most(headed.IsDate):
			b.offerRole(unknown[0], fromRole, "if a later line replaces an earlier one", "if they add up")
		case len(unknown) > 0:
			columns := headed.ColumnsOf(unknown)
			b.offerEditions(second, columns, fmt.Sprintf("%s, and only %s tells the two apart.", doubt, fault.QuoteAll(lists.Map(columns, b.Heading))))
		case b.isTimes() || len(telling) > 0:
			isSame := b.lines[group[0]].amount == second.amount
			if isSame && b.Src.Repeats == "once" {
				b.keepFirst(group)
				continue
			}
			choices := []fault.Choice{headed.Set("repeats", "add", "if they add up").LikelyIf(b.isTimes() && !isSame && (len(telling) == 0 || sense.IsProse(telling[0].Terms)))}
			if isSame {
				choices = append(choices, headed.Set("repeats", "once", "if the export lists the line twice"))
			}
			b.Ask(b.At(int(second.row), -1), doubt+". Delete one, or keep one with the setting where or when, if only one counts.", choices...)
		}
	}
	b.Note("lines for the same %s add up", b.item)
}

// keepFirst leaves out the lines that only repeat the first.
func (b *bill) keepFirst(group []int32) {
	for _, i := range group[1:] {
		if b.lines[i].amount == b.lines[group[0]].amount {
			b.drop(&b.lines[i], "a repeat")
		}
	}
}

// checkSharedPlaces is for two stations at one operation, or two parts at one find number. That is how
// systems list those that stand in for each other.
func (b *bill) checkSharedPlaces() {
	type place struct {
		owner int32
		text  string
	}
	places := headed.Only(b.spare, func(p *headed.Profile) bool { return sense.IsPlace(p.Terms) && !p.IsConstant() })
	for _, p := range headed.Only(places, b.mayBeShared) {
		texts, firsts := b.textsOf(p.Column), map[place]int32{}
		for i, l := range b.lines {
			if l.state != counted || l.condition != none || headed.LooseNumber(grid.Cell{Text: texts[i]}) == 0 {
				continue
			}
			first, seen := firsts[place{l.owner, texts[i]}]
			if !seen {
				firsts[place{l.owner, texts[i]}] = int32(i)
			} else if other := b.lines[first]; other.item != l.item && !slices.ContainsFunc(places, func(q *headed.Profile) bool {
				return q.Most(isNumber) && b.differ([]int32{first, int32(i)}, q.Column)
			}) {
				b.Ask(b.At(int(l.row), p.Column), fmt.Sprintf("%s and %s have the same %s, so they may be alternatives.", b.nameOf(other.item), b.nameOf(l.item), fault.Quote(b.Heading(p.Column))),
					b.Filtering(b.column(b.item), "not in", []string{b.names.Names[l.item].Text}, "to leave the second out"), headed.Set("repeats", "add", "if both count"))
				return
			}
		}
	}
}

// mayBeShared is true of the number of a place that only one item takes at a time.
func (m *reader) mayBeShared(p *headed.Profile) bool {
	if m.Src.Repeats == "add" {
		return false
	}
	if m.isTimes() {
		return p.Terms.Only("op operation ac vornr vorgang no nr num number") && p.All(sense.IsWhole)
	}
	return p.Terms.Any("find")
}

// namesRows is true of a running number or a key, which tells any two rows apart and so says nothing.
func namesRows(p *headed.Profile) bool { return sense.IsNumbering(p.Terms) && p.IsUnique() }

// followsAmount is true of a column, such as a line's cost, that differs whenever its amount does.
func followsAmount(p *headed.Profile) bool {
	return sense.IsMoney(p.Terms) || p.Most(sense.IsAmount) && (sense.IsQuantity(p.Terms) || sense.IsTime(p.Terms) || p.Terms.Any("weight mass scrap"))
}

// repeatedLines groups the lines with one owner, item and condition, in the order of their second rows.
func (b *bill) repeatedLines() (groups [][]int32) {
	var order []int32
	for i, l := range b.lines {
		if l.state == counted {
			order = append(order, int32(i))
		}
	}
	compare := func(i, j int32) int {
		x, y := &b.lines[i], &b.lines[j]
		return cmp.Or(cmp.Compare(x.owner, y.owner), cmp.Compare(x.item, y.item), cmp.Compare(x.condition, y.condition))
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Or(compare(i, j), cmp.Compare(i, j)) })
	for start, end := 0, 0; start < len(order); start = end {
		for end++; end < len(order) && compare(order[start], order[end]) == 0; {
			end++
		}
		if end-start > 1 {
			groups = append(groups, order[start:end:end])
		}
	}
	slices.SortFunc(groups, func(x, y []int32) int { return cmp.Compare(x[1], y[1]) })
	return groups
}

func (b *bill) differ(lines []int32, column int) bool {
	texts := b.textsOf(column)
	return slices.ContainsFunc(lines, func(i int32) bool { return texts[i] != texts[lines[0]] })
}

// givesPlaces is true of a position, an operation or the like, by its header or by numbering each owner's lines afresh.
func (b *bill) givesPlaces(p *headed.Profile) bool {
	if sense.IsPlace(p.Terms) || b.isTimes() && p.Terms.Any("element") {
		return true
	}
	if !sense.Counts(p) || p.Filled < p.Rows || p.IsUnique() && sense.IsNumbering(p.Terms) && !p.Terms.Any("item") {
		return false
	}
	type place struct {
		owner int32
		text  string
	}
	texts, seen, firstItems, several := b.textsOf(p.Column), map[place]bool{}, map[int32]int32{}, sense.IsNumbering(p.Terms)
	for i, l := range b.lines {
		if l.state != counted {
			continue
		}
		if seen[place{l.owner, texts[i]}] {
			return false
		}
		if first, known := firstItems[l.owner]; known {
			several = several || first != l.item
		} else {
			firstItems[l.owner] = l.item
		}
		seen[place{l.owner, texts[i]}] = true
	}
	return several
}
