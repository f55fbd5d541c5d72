package matrix

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// place gives each line its owner, and the line that it is listed under.
func (b *bill) place() {
	if b.hasHeadings = b.placeUnderHeadings(); !b.hasHeadings {
		if b.markRoots(); b.has(levelRole) && !b.namesParents() && b.nestsInOrder() {
			b.placeByLevel()
		} else {
			b.placeByName()
		}
	}
	for i := range b.lines {
		switch l := &b.lines[i]; {
		case l.state == root:
			b.LeaveOut(int(l.row), "names a product alone")
		case l.amount < 0 && l.state == counted:
			b.failBlank(l)
		}
	}
}

// markRoots finds the rows that stand for a product itself, and names the product of a table without that column.
func (b *bill) markRoots() {
	top, topsAreProducts := b.topLevel(), b.topsAreProducts()
	sole := int32(none)
	for i := range b.lines {
		l := &b.lines[i]
		switch isTop := b.has(levelRole) && l.level == top; {
		case b.has("product") && (l.owner == none || l.owner == l.item && !b.isTimes() && (isTop || l.amount < 0)), topsAreProducts && isTop:
			if l.owner = none; l.state == counted {
				l.state = root
			}
		case !b.has("product") && !topsAreProducts:
			if sole == none {
				sole = b.soleOwner()
			}
			l.owner = sole
		}
	}
}

func (b *bill) soleOwner() int32 {
	name := b.takeSoleProduct()
	number, known := b.names.Find(name.Text)
	if !known {
		number = b.names.Add(name)
	}
	return int32(number)
}

func (b *bill) topLevel() int32 {
	top := int32(math.MaxInt32)
	for _, l := range b.lines {
		top = min(top, l.level)
	}
	return top
}

// topsAreProducts tells a list of whole products from the inside of one, where no column names the product.
func (b *bill) topsAreProducts() bool {
	if b.has("product") || !b.has(levelRole) || len(b.lines) == 0 {
		return false
	}
	top := b.topLevel()
	if b.lines[0].level != top || !slices.ContainsFunc(b.lines, func(l line) bool { return l.level > top }) {
		return false
	}
	name, stated := b.soleProduct()
	if b.Src.Product != "" {
		return b.names.Names[b.lines[0].item].Text == name
	}
	whole, built := true, false
	for i, l := range b.lines {
		if l.level == top {
			whole = whole && i+1 < len(b.lines) && b.lines[i+1].level > top && (l.amount == 1 || l.amount < 0)
			built = built || b.Src.Products[b.names.Names[l.item].Text]
		}
	}
	if top <= 0 || built && (!stated || whole) {
		return true
	}
	if whole = whole && !stated && !b.indented && !sense.IsIndented(b.Sample[0].At(b.column(levelRole))); whole {
		b.Note(`each row of the top level is read as a product; if they are parts of one, name it with product = "NAME"`)
	}
	return whole
}

// namesParents reports whether the product column has each line's own parent, which makes its level say nothing new.
func (b *bill) namesParents() bool {
	if !b.has("product") {
		return false
	}
	isItem, first := make([]bool, len(b.names.Names)), int32(math.MaxInt32)
	for _, l := range b.lines {
		if l.owner != none {
			isItem[l.item], first = true, min(first, l.level)
		}
	}
	return !slices.ContainsFunc(b.lines, func(l line) bool { return l.owner != none && l.level > first && !isItem[l.owner] }) ||
		// One whose subassemblies were filtered out before the export still has each parent on one level.
		!slices.ContainsFunc(b.lines, b.newLevelChange())
}

// newLevelChange returns a test for a line whose owner has had lines on another level.
func (b *bill) newLevelChange() func(line) bool {
	levels := map[int32]int32{}
	return func(l line) bool {
		level, seen := levels[l.owner]
		levels[l.owner] = l.level
		return seen && level != l.level && l.owner != none
	}
}

// nestsInOrder checks that each line follows the one that it is part of.
func (b *bill) nestsInOrder() bool {
	for i, l := range b.lines {
		if i == 0 && l.level > max(b.topLevel(), 1) || i > 0 && l.level > max(b.lines[i-1].level, 0)+1 {
			return b.refuseLevels(l, "This line is more than one level below the line above")
		}
	}
	b.doubtSortedLevels()
	// A filter may be meant to keep the plain parts of a list whose quantities are multiplied.
	var orphan *line
	for i := 1; i < len(b.lines); i++ {
		if l, above := &b.lines[i], b.lines[i-1]; l.level > above.level && l.state == counted && above.owner != none {
			if above.state == counted {
				return true
			}
			orphan = cmp.Or(orphan, l)
		}
	}
	return orphan == nil || !b.has("product") || b.refuseLevels(*orphan, "The filter leaves out every subassembly, but not this line below one")
}

// doubtSortedLevels is for levels that never rise again, as in a list that goes level by level. That has
// lost what belongs to what, and cannot be told from a bill whose one subassembly comes last.
func (b *bill) doubtSortedLevels() {
	first := slices.IndexFunc(b.lines, func(l line) bool { return l.level > 0 })
	if first < 0 || b.outline || b.indented || b.IsNamed(levelRole) || b.Glance(b.column(levelRole))[0].Some(sense.IsIndented) || !slices.IsSortedFunc(b.lines, func(x, y line) int { return cmp.Compare(x.level, y.level) }) {
		return
	}
	for i := first + 2; i < len(b.lines); i++ {
		if l := b.lines[i]; l.level > b.lines[i-1].level && b.lines[i-1].level == b.lines[i-2].level {
			b.Ask(b.At(int(l.row), b.column(levelRole)), "The rows seem to be sorted by level, which hides each part's parent. If they are, export the bill of materials again without sorting it.",
				b.Naming(b.column(levelRole), levelRole, "if "+b.nameOf(l.item)+" is part of "+b.nameOf(b.lines[i-1].item)+" above it"))
			return
		}
	}
}

// refuseLevels offers a flat reading, if there is one.
func (b *bill) refuseLevels(l line, why string) bool {
	at := b.At(int(l.row), b.column(levelRole))
	if !slices.ContainsFunc(b.lines, func(l line) bool { return l.owner == none && l.state == counted }) {
		b.Ask(at, why+", so the levels cannot be used. Export the whole bill of materials, without sorting it.", b.Ignoring(b.column(levelRole), "if each quantity counts as it stands"))
	} else {
		b.Fail(at, "%s, so it has no parent. Export the whole bill of materials, without sorting it.", why)
	}
	return false
}

func (b *bill) placeByLevel() {
	b.isTree = true
	var path []int32 // the lines that the current one may be under
	product := int32(none)
	for i := range b.lines {
		l := &b.lines[i]
		if l.owner != none && l.owner != product && (len(path) == 0 || b.lines[path[0]].item != l.owner || b.lines[path[0]].owner != none) {
			path = path[:0]
		}
		for product = l.owner; len(path) > 0 && b.lines[path[len(path)-1]].level >= l.level; {
			path = path[:len(path)-1]
		}
		if len(path) > 0 && l.state != root {
			l.above = path[len(path)-1]
			l.owner = b.lines[l.above].item
		}
		if l.level == none && l.state == counted {
			b.Fail(b.At(int(l.row), b.column(levelRole)), "The level is blank. Fill it in, or delete the row.")
		}
		path = append(path, int32(i))
	}
	b.dropOrphans()
}

// placeByName lists each line under the last one that named its owner.
func (b *bill) placeByName() {
	if b.isTimes() {
		return
	}
	last := slices.Repeat([]int32{none}, len(b.names.Names))
	for i := range b.lines {
		l := &b.lines[i]
		if l.owner != none && last[l.owner] != none && b.lines[last[l.owner]].top == l.top {
			l.above = last[l.owner]
		}
		last[l.item] = int32(i)
	}
}

// dropOrphans leaves out what is listed under a line that does not count.
func (b *bill) dropOrphans() {
	for i := range b.lines {
		if l := &b.lines[i]; b.isTree && l.state == counted && l.above != none && (b.lines[l.above].state == filtered || b.lines[l.above].state == dropped) {
			b.drop(l, "under a line that is left out")
		}
	}
}
