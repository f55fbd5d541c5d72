package diag

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/rivo/uniseg"

	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/secret"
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

var interpolates = regexp.MustCompile(`[:=]\$\{(var|local)\.[\w-]+\}[@"&]`)

// show gives the item its excerpt, unless the line may have a password. What is said of a piece of one would quote it.
func (i *Item) show(source []byte, at hcl.Range) {
	const reach = 2000 // a JSON scenario may be one long line
	start := min(at.Start.Byte, len(source))
	before, after := source[max(0, start-reach):start], source[start:min(len(source), start+reach)]
	before = before[bytes.LastIndexByte(before, '\n')+1:]
	after, _, _ = bytes.Cut(after, []byte("\n"))
	if i.line = string(before) + string(after); !secret.Suspect(i.line) {
		i.excerpt = excerpt(source, at)
	} else if secret.Covers(i.line, len(before)) && !interpolates.MatchString(i.line) {
		i.Message = `this line cannot be read, and is not shown, since it has a password. In one, write " as %22, \ as %5C and { as %7B, or give the database as "env:NAME"`
	}
}
