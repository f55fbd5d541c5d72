package grid

import (
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// isStroke counts the backtick, for the fence round a table in Markdown.
func isStroke(r rune) bool { return strings.ContainsRune("-=_`─━═", r) }

func isBoxDrawing(r rune) bool { return r >= '─' && r <= '╿' }

// isRule reports whether text only draws a line, such as -----,---- or +===+. It takes
// two strokes in a row, since a single dash is a value. The text must be as it was
// written: a guarded '--- is a name.
func isRule(text string, separator byte) bool {
	drawn, afterStroke := false, false
	for _, r := range text {
		stroke := isStroke(r)
		if !stroke && r != rune(separator) && !isBoxDrawing(r) && !strings.ContainsRune("+|:\" \t\f", r) {
			return false
		}
		drawn, afterStroke = drawn || stroke && afterStroke, stroke
	}
	return drawn
}

func isRuleRow(r sheet.Row) bool {
	var line strings.Builder
	for _, c := range r.Cells {
		if c.Kind != Text || c.Text != "-" && strings.TrimSpace(c.Text) != "" && !isRule(c.Text, ' ') {
			return false
		}
		line.WriteString(c.Text + " ")
	}
	return isRule(line.String(), ' ')
}
