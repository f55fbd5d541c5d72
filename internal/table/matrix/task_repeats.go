package matrix

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// checkBlankProducts stops where each product is named once, above rows that name none, as in a printed routing.
func (t *taskList) checkBlankProducts() {
	if !t.has("product") {
		return
	}
	texts, seen := t.textsOf(t.column("product")), map[string]bool{}
	for i, text := range texts {
		if text == "" && i == 0 || text != "" && (seen[text] || t.isForAll(t.lines[i]) || i+1 == len(texts) || texts[i+1] != "") {
			return
		}
		seen[text] = true
	}
	t.Fail(t.At(int(t.lines[1].row), t.column("product")), "This blank cell may stand for the product above it, or for every product. Write the product in this cell, or write * for every product.")
}

// checkRepeatedTimes stops where a task repeats its time with other predecessors, under another condition or product.
// Such a row may be more work, or may be only a further predecessor whose other cells were not copied.
func (t *taskList) checkRepeatedTimes() {
	type timed struct {
		item   int32
		amount float64
	}
	type entry struct {
		timed
		owner, condition int32
	}
	entryOf := func(l line) entry { return entry{timed{l.item, l.amount * l.factor}, l.owner, l.condition} }
	earlier, follows := map[timed][]line{}, map[entry]map[string]bool{}
	var leaders []line
	for i, l := range t.lines {
		if l.state != counted || l.amount <= 0 || t.Src.Repeats == "add" {
			continue
		}
		own := entryOf(l)
		if follows[own] == nil {
			follows[own], leaders = map[string]bool{}, append(leaders, l)
		}
		if t.follows[i] != "" {
			follows[own][t.follows[i]] = true
		}
	}
	for _, l := range leaders {
		own := entryOf(l)
		// Rows for two products never add up on one unit.
		k := slices.IndexFunc(earlier[own.timed], func(above line) bool { return above.owner == l.owner || t.isForAll(above) || t.isForAll(l) })
		if k < 0 {
			earlier[own.timed] = append(earlier[own.timed], l)
		} else if above := earlier[own.timed][k]; len(follows[own]) > 0 && !maps.Equal(follows[own], follows[entryOf(above)]) {
			t.Ask(t.At(int(l.row), -1), fmt.Sprintf("The task %s has the same time here as in %s, but other predecessors and another condition or product. "+
				"So this row may be more work, or it may only add a predecessor. If it only adds one, give both rows the same condition and product. If it is more work, list the same predecessors in both.",
				t.nameOf(l.item), t.At(int(above.row), -1).Place()), headed.Set("repeats", "add", "if all such rows are more work"))
		}
	}
}

// foldRows takes out the rows that only add a predecessor, and repeat their task's time or leave it blank.
func (t *taskList) foldRows() {
	type entry struct{ item, owner, condition int32 }
	type timed struct {
		entry
		amount float64
	}
	// earliest has the first valid day of each entry that has a time.
	earliest, hasTime := map[entry]int32{}, map[int32]bool{}
	for _, l := range t.lines {
		own := entry{l.item, l.owner, l.condition}
		if from, has := earliest[own]; l.state == counted && l.amount >= 0 && (!has || l.from < from) {
			earliest[own], hasTime[l.item] = l.from, true
		}
	}
	first, listed := map[timed]int{}, map[timed]map[string]bool{}
	for i := range t.lines {
		l := &t.lines[i]
		key := timed{entry{l.item, l.owner, l.condition}, l.amount * l.factor}
		above, repeats := first[key]
		_, isTimed := earliest[key.entry]
		switch {
		case l.state != counted:
		case l.amount < 0 && (isTimed || hasTime[l.item] && t.isForAll(*l) && l.condition == none && t.follows[i] != ""):
			l.state = root
		case l.amount < 0:
			t.failBlank(l)
		case l.amount == 0 && l.from > earliest[key.entry]: // it may replace an older time
		case l.amount == 0:
			l.state = root
		case !repeats:
			first[key] = i
		case t.follows[i] != "" && t.follows[above] != "" && t.follows[i] != t.follows[above] && !listed[key][t.follows[i]]:
			if l.state = root; listed[key] == nil {
				listed[key] = map[string]bool{}
			}
			listed[key][t.follows[i]] = true
			t.Note("a time that is repeated for each predecessor counts once")
		}
	}
}

// checkOverlaps stops at a product's own time for a task beside one for every product, which it may replace or add to.
func (t *taskList) checkOverlaps() {
	common := map[[2]int32]int32{}
	for _, l := range t.lines {
		if l.state == counted && t.isForAll(l) {
			common[[2]int32{l.item, l.condition}] = l.row
		}
	}
	for _, l := range t.lines {
		if row, has := common[[2]int32{l.item, l.condition}]; has && !t.isForAll(l) && l.state != dropped && (l.amount == 0 || l.state == counted) && t.Src.Repeats != "add" {
			t.Ask(t.At(int(l.row), t.column(t.amount)), fmt.Sprintf("The task %s has a time for %s here, and one for every product in %s. If this time replaces the other, delete the row for every product, and give each product its own row.",
				t.nameOf(l.item), t.nameOf(l.owner), t.At(int(row), -1).Place()), headed.Set("repeats", "add", "if they add up"))
		}
	}
}
