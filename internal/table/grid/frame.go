package grid

import (
	"slices"
	"strings"
)

func isBar(r rune) bool { return r == '|' || r == '│' || r == '┃' || r == '║' || r == '┆' }

// isThinRule is true of Markdown's |-|:-:|, which has no room for two strokes in a row.
func isThinRule(line string) bool {
	return strings.Trim(line, "|-:") == "" && strings.Contains(line, "|") && strings.Contains(line, "-")
}

// barsIn lists the places of a line's bars, but for Markdown's \|.
func barsIn(line []rune) []int {
	var bars []int
	for i, r := range line {
		if isBar(r) && (i == 0 || line[i-1] != '\\') {
			bars = append(bars, i)
		}
	}
	return bars
}

// frame cuts lines at their bars.
type frame struct {
	// bars are those of the header.
	bars []int
	// closed is set if the outermost bars are borders.
	closed bool
}

// findFrame takes for the header the first line that has the usual number of bars.
func findFrame(head []string) (list *printedList, header int) {
	ruled, usual := false, 0
	linesWith, firstWith := map[int]int{}, map[int]int{}
	for i, line := range slices.Backward(head) {
		if isRule(line, ' ') || isThinRule(line) {
			ruled = true
			continue
		}
		if count := len(barsIn([]rune(line))); count > 0 {
			linesWith[count]++
			firstWith[count] = i
		}
	}
	for count := range linesWith {
		rank := func(count int) []int {
			// A box round a title may have more lines than a short list.
			if count == 0 || count == 2 && isBar([]rune(strings.TrimSpace(head[firstWith[count]]))[0]) {
				return []int{0, count}
			}
			return []int{linesWith[count], -firstWith[count]}
		}
		if slices.Compare(rank(count), rank(usual)) > 0 {
			usual = count
		}
	}
	if !ruled || usual == 0 {
		return nil, 0
	}
	header = firstWith[usual]
	line := []rune(strings.TrimSpace(head[header]))
	f := frame{bars: barsIn(line), closed: usual > 1 && isBar(line[0]) && isBar(line[len(line)-1])}
	if !f.closed && slices.Contains(line, '|') { // separated values, which may be quoted
		return nil, 0
	}
	return &printedList{separator: '|', cut: f.cut}, header
}

func (f frame) cut(printed printedLine) []string {
	line := []rune(strings.TrimSpace(printed.text))
	bars := barsIn(line)
	// A bar that is out of line with the header's is part of a text.
	if f.closed && len(bars) > len(f.bars) && bars[len(bars)-1] == f.bars[len(f.bars)-1] &&
		!slices.ContainsFunc(f.bars, func(at int) bool { return !isBar(line[at]) }) {
		bars = f.bars
	}
	cells, start := make([]string, 0, len(bars)+1), 0
	for _, end := range slices.Concat(bars, []int{len(line)}) {
		isOutside := f.closed && start == end && (end == 0 || end == len(line))
		if !isOutside {
			cells = append(cells, strings.ReplaceAll(string(line[start:end]), `\|`, "|"))
		}
		start = end + 1
	}
	return cells
}
