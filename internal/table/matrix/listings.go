package matrix

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

const listedAgain = "the subassembly is already listed"

// foldListings counts a subassembly once, however often the table lists it.
func (b *bill) foldListings() {
	if b.isTimes() {
		return
	}
	byOwner, mentions := make([][]int32, len(b.names.Names)), make([]int, len(b.names.Names))
	for i, l := range b.lines {
		if l.state == counted {
			byOwner[l.owner] = append(byOwner[l.owner], int32(i))
			mentions[l.item]++
		}
	}
	for owner, lines := range byOwner {
		if len(lines) > 1 && !b.Failed() && !b.foldOwner(b.split(lines)) {
			b.foldMultiples(lines, mentions[owner])
		}
	}
}

// split parts an owner's lines into its listings.
func (b *bill) split(lines []int32) (listings [][]int32) {
	index := map[[2]int32]int{}
	for _, i := range lines {
		key := [2]int32{b.lines[i].top, b.lines[i].above}
		if _, seen := index[key]; !seen {
			index[key], listings = len(listings), append(listings, nil)
		}
		listings[index[key]] = append(listings[index[key]], i)
	}
	return listings
}

func (b *bill) compareLines(i, j int32) int {
	x, y := &b.lines[i], &b.lines[j]
	return cmp.Or(cmp.Compare(x.item, y.item), cmp.Compare(x.condition, y.condition), cmp.Compare(x.amount, y.amount))
}

func (b *bill) areSame(i, j int32) bool {
	x, y := &b.lines[i], &b.lines[j]
	return x.item == y.item && x.condition == y.condition && isNear(x.amount, y.amount)
}

// foldOwner keeps the shortest listing, if each other is that one or, in a table sorted by level, several of it.
func (b *bill) foldOwner(listings [][]int32) bool {
	if len(listings) < 2 {
		return false
	}
	plain := b.isTree || b.has(topRole) || b.has(levelRole)
	for _, lines := range listings {
		slices.SortStableFunc(lines, b.compareLines)
	}
	kept := slices.MinFunc(listings, func(x, y []int32) int { return len(x) - len(y) })
	for _, lines := range listings {
		times := len(lines) / len(kept)
		same := len(lines) == times*len(kept) && (times == 1 || !b.isTree)
		for k := 0; same && k < len(lines); k++ {
			same = b.areSame(lines[k], kept[k/times])
		}
		if !same {
			b.refuseDifferentListings(b.lines[slices.Min(kept)], b.lines[slices.Min(lines)])
			return false
		}
	}
	if !plain && b.Src.Repeats == "add" {
		return true
	}
	for _, lines := range listings {
		for k := 0; lines[0] != kept[0] && k < len(lines); k++ {
			b.drop(&b.lines[lines[k]], listedAgain)
		}
	}
	if again := b.lines[slices.Min(listings[1])]; !plain && b.Src.Repeats == "" {
		b.askAboutRepeats(again, "The subassembly "+b.nameOf(again.owner)+" is listed again with the same lines.", true)
	}
	return true
}

// refuseDifferentListings lets pass a table whose lines for one parent merely stand apart.
func (b *bill) refuseDifferentListings(first, second line) {
	if b.isTree || first.top != second.top {
		b.Fail(b.At(int(second.row), -1), "%s is listed here with other parts or quantities than from %s, so it is not one subassembly. Give one of them another name. "+
			`If only the quantities differ, see the setting quantities.`, b.nameOf(second.owner), b.At(int(first.row), -1).Place())
	}
}

// foldMultiples is for an owner each of whose lines stands several times, as in a repeating table that was sorted.
func (b *bill) foldMultiples(lines []int32, mentions int) {
	slices.SortStableFunc(lines, b.compareLines)
	times, different, start := 0, 0, 0
	for k := 1; k <= len(lines) && times != 1; k++ {
		if k == len(lines) || b.compareLines(lines[k], lines[start]) != 0 {
			times, different, start = mix.GCD(times, k-start), different+1, k
		}
	}
	if mentions > 1 && times%mentions == 0 {
		times = mentions
	}
	isShared := times == mentions
	if times == 1 || b.isTree || b.Src.Repeats == "add" || !isShared && different < 2 || b.Src.Repeats == "" && !b.has(topRole) && b.differInAnyColumn(lines[:times]) {
		return
	}
	if l := b.lines[lines[1]]; b.Src.Repeats == "" && (!isShared || !b.has(topRole)) {
		b.askAboutRepeats(l, fmt.Sprintf("Each line of %s is listed %d times, so the export may have repeated them.", b.nameOf(l.owner), times), false)
	}
	for k, i := range lines {
		if k%times != 0 {
			b.drop(&b.lines[i], listedAgain)
		}
	}
}

func (b *bill) askAboutRepeats(l line, doubt string, likelyOnce bool) {
	b.Ask(b.At(int(l.row), -1), doubt, headed.Set("repeats", "once", "if it counts once").LikelyIf(likelyOnce), headed.Set("repeats", "add", "if the lines add up"))
}

// differInAnyColumn leaves aside a column that only numbers the rows.
func (b *bill) differInAnyColumn(lines []int32) bool {
	return slices.ContainsFunc(b.spare, func(p *headed.Profile) bool { return !namesRows(p) && b.differ(lines, p.Column) })
}
