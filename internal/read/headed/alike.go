package headed

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/mmsrun/mmsrun/internal/read/fault"
)

// WarnOfLookalikes finds, among the different names in a column, those that were
// probably meant to be one: "red", "Red" and "red." are three colours to a rule.
func (r *Reader) WarnOfLookalikes(names []Name) {
	const mostCompared = 100_000 // beyond that, it is a column of free text
	names = names[:min(len(names), mostCompared)]
	firsts := make(map[string]int, len(names))
	for i, name := range names {
		look := strings.TrimRight(strings.ToLower(norm.NFKC.String(name.Text)), ".")
		if strings.Contains(look, "  ") {
			look = strings.Join(strings.Fields(look), " ")
		}
		if first, seen := firsts[look]; seen {
			r.Warn(name.At, "%s and %s in %s count as different. If they are the same, spell them alike.", fault.Quote(name.Text), fault.Quote(names[first].Text), names[first].At.Place())
		} else {
			firsts[look] = i
		}
	}
}
