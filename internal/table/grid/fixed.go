package grid

import (
	"slices"
	"strings"
)

// fixedWidths holds the place at which each column starts. A space stands before it.
type fixedWidths []int

// findFixedWidths looks for a header over a rule that has a stretch for each column.
func findFixedWidths(head []string) (list *printedList, header int) {
	for i := 1; i < len(head); i++ {
		if strings.Trim(head[i], "-= ") != "" || !isRule(head[i], ' ') {
			continue
		}
		var starts fixedWidths
		for at := range len(head[i]) {
			if head[i][at] != ' ' && (at == 0 || head[i][at-1] == ' ') {
				starts = append(starts, at)
			}
		}
		if len(starts) > 1 && len(starts) <= maxPrintedColumns && starts.columnsOf(head[i-1]) != nil {
			return &printedList{separator: ' ', cut: starts.cut}, i - 1
		}
	}
	return nil, 0
}

// cut leaves a title or a footer whole. It has single spaces, where a row is padded.
func (starts fixedWidths) cut(line printedLine) []string {
	cells := starts.columnsOf(line.text)
	isPadded := strings.Contains(strings.TrimSpace(line.text), "  ") || strings.Contains(line.text, "\t")
	if cells == nil && (!isPadded || line.alone) || line.alone && !isPadded {
		return []string{line.text}
	}
	return cells
}

// columnsOf returns nil if a word runs from one column into the next.
func (starts fixedWidths) columnsOf(text string) []string {
	line := expandTabs(text)
	cells, from := make([]string, len(starts)), 0
	for i, next := range starts[1:] {
		if next <= len(line) && line[next-1] != ' ' {
			return nil
		}
		to := min(next, len(line))
		cells[i], from = string(line[from:to]), to
	}
	cells[len(cells)-1] = string(line[from:])
	return cells
}

// expandTabs undoes what SQL*Plus makes of runs of spaces.
func expandTabs(text string) []rune {
	const tabStop = 8
	line := make([]rune, 0, len(text))
	for _, r := range text {
		if r == '\t' {
			line = append(line, slices.Repeat([]rune{' '}, tabStop-len(line)%tabStop)...)
		} else {
			line = append(line, r)
		}
	}
	return line
}
