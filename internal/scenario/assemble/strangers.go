package assemble

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// passOverStrangers leaves out the supply of items that no bill uses, unless a part may be meant.
func (a *assembler) passOverStrangers(known func(name string) bool) {
	if !a.Complete {
		return
	}
	for _, c := range a.tablesOf(decl.Supply) {
		var unlisted map[string]int
		passed, before := headed.Omission{Reason: "an item that no bill uses"}, a.faults.Errors()
		for _, row := range c.Supply.Deliveries {
			if known(row.Part.Text) {
				continue
			}
			if unlisted == nil {
				unlisted = a.unlistedByLook(c)
			}
			a.checkStranger(row.Part, unlisted)
			passed.Rows = append(passed.Rows, row.Part.At.Row)
		}
		if len(passed.Rows) == 0 {
			continue
		}
		if first := c.Supply.Deliveries[0].Part; len(passed.Rows) == len(c.Supply.Deliveries) && a.faults.Errors() == before && !a.says(distinct, first.At) {
			a.faults.Errorf(first.At, `there is no part %q, and no other row names a part of any bill of materials.%s If another column has the parts, name it with columns = { part = "HEADER" }. If the products really use none of these items, set spellings = "distinct"`,
				first.Text, a.faults.Hint(first.Text, a.parts.names))
		}
		c.Account.LeftOut = append(c.Account.LeftOut, passed)
	}
	a.tablesRead = lists.Map(a.read, inspectTable)
}

// unlistedByLook returns the parts that have no row in a table. Beside a part's own row, another spelling is another item.
func (a *assembler) unlistedByLook(c *content) map[string]int {
	parts, listed := map[string]int{}, map[string]bool{}
	for _, row := range c.Supply.Deliveries {
		listed[row.Part.Text] = true
	}
	for part, name := range a.parts.names {
		if !listed[name] {
			for _, look := range looksOf(name) {
				parts[look] = part
			}
		}
	}
	return parts
}

func (a *assembler) checkStranger(name headed.Name, unlisted map[string]int) {
	code, _, _ := strings.Cut(name.Text, " ") // a description may follow it
	for _, look := range slices.Concat(looksOf(name.Text), looksOf(code)) {
		if part, found := unlisted[look]; found && !a.says(distinct, name.At) {
			a.faults.Errorf(name.At, `no bill of materials uses %q, and the part %q at %s has no row here. If they are the same, spell them alike. If not, set spellings = "distinct" in this table`,
				name.Text, a.parts.names[part], diag.Cite(a.parts.places[part]))
			return
		}
	}
}

var (
	codeAndName = regexp.MustCompile(`^\s*\[([^\]]+)\](.+)$`)
	// padding is the zeros before a number, and those that a spreadsheet puts behind one.
	padding = regexp.MustCompile(`(^|[^\d.,])0+(\d)|(\d)[.,]0+$`)
)

// looksOf returns what a name has in common with its other spellings. "[M-01] Motor" is also "m1", and "motor".
func looksOf(name string) []string {
	looks := []string{name}
	if halves := codeAndName.FindStringSubmatch(name); halves != nil {
		looks = halves
	}
	for i, look := range looks {
		looks[i] = strings.Map(func(r rune) rune {
			if unicode.In(r, unicode.White_Space, unicode.Dash, unicode.Pc, unicode.Cf) {
				return -1
			}
			return r
		}, padding.ReplaceAllString(lookOf(look), "$1$2$3"))
	}
	return looks
}
