package diag

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/rivo/uniseg"

	"github.com/mmsrun/mmsrun/internal/base/safetext"
)

// excerpt shows the line on which a range starts, and underlines the range. Of a
// long line it shows only the surroundings.
func excerpt(source []byte, at hcl.Range) string {
	const reach = 70
	start := at.Start.Byte
	if len(source) == 0 || at.Start.Column == 0 || start > len(source) {
		return ""
	}
	from, to := max(0, start-reach), min(len(source), start+reach)
	for from < start && !utf8.RuneStart(source[from]) {
		from++
	}
	for start < to && to < len(source) && !utf8.RuneStart(source[to]) {
		to--
	}
	var lead, tail string
	if i := bytes.LastIndexByte(source[from:start], '\n'); i >= 0 {
		from += i + 1
	} else if from > 0 && source[from-1] != '\n' {
		lead = "…"
	}
	if i := bytes.IndexByte(source[start:to], '\n'); i >= 0 {
		to = start + i
	} else if to < len(source) && source[to] != '\n' {
		tail = "…"
	}
	end := min(max(at.End.Byte, start), to)
	before, marked, after := lead+show(source[from:start]), show(source[start:end]), show(source[end:to])+tail
	if strings.TrimSpace(before+marked+after) == "" {
		return ""
	}
	gutter := fmt.Sprintf("%5d", at.Start.Line)
	return fmt.Sprintf("\n%s | %s\n%*s | %*s%s", gutter, before+marked+after,
		len(gutter), "", uniseg.StringWidth(before), "", strings.Repeat("^", max(1, uniseg.StringWidth(marked))))
}

func show(source []byte) string {
	return safetext.Line(strings.ReplaceAll(string(source), "\t", "  "))
}
