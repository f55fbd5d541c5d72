package assemble

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// The values of the table setting spellings.
const same, distinct = "same", "distinct"

// spelling is a name or a value, and where it first stands.
type spelling struct {
	text string
	at   diag.Place
}

// lookOf is the same for names that people take for one, such as "Dark red" and "dark  red.".
func lookOf(name string) string {
	look := strings.TrimRight(strings.TrimSpace(strings.ToLower(norm.NFKC.String(name))), ".")
	if strings.Contains(look, "  ") {
		return strings.Join(strings.Fields(look), " ")
	}
	return look
}

// numeral captures a number without its idle zeros.
var numeral = regexp.MustCompile(`^0*(\d+)(?:[.,](\d*?)(0*))?$`)

// lookOfValue also takes 2, 02 and 2.0 for one. Three digits after the mark may be thousands.
func lookOfValue(value string) string {
	look := lookOf(value)
	if m := numeral.FindStringSubmatch(look); m != nil && len(m[2])+len(m[3]) != 3 {
		return strings.TrimSuffix(m[1]+"."+m[2], ".")
	}
	return look
}

// truthOf reads a way to say yes or no.
func truthOf(look string) (truth, isFlag bool) {
	switch look {
	case "1", "x", "y", "yes", "true", "t", "ja", "j", "wahr", "oui", "si", "on":
		return true, true
	case "0", "n", "no", "false", "f", "nein", "falsch", "non", "off":
		return false, true
	}
	return false, false
}

// setting is a value of spellings that a table of some file and sheet has.
type setting struct{ file, sheet, value string }

// says reports whether the table of any of some places has a value of the setting spellings.
func (m *Model) says(value string, places ...diag.Place) bool {
	for _, at := range places {
		if cell, inTable := at.(fault.Position); inTable && m.settings[setting{cell.File, cell.Sheet, value}] {
			return true
		}
	}
	return false
}

// tableOf names the table of the first place that is in one, or is "".
func tableOf(places ...diag.Place) string {
	for _, at := range places {
		if cell, inTable := at.(fault.Position); inTable {
			return fmt.Sprintf("the table of %s", cell.File)
		}
	}
	return ""
}

// checkNames stops at "S1" beside "s1", which would silently be two.
func (a *assembler) checkNames() {
	a.checkCatalogue("station", &a.stations)
	a.checkCatalogue("task", &a.tasks)
	a.checkGroups()
	a.checkTaskStations()
	a.checkCatalogue("product", &a.products)
	parts := a.checkCatalogue("part", &a.parts)
	// A subassembly or a delivery that misses its part by a spelling would count for nothing.
	checkPart := func(what, name string, at diag.Place) {
		if a.parts.has(name) {
			return
		}
		if i, alike := parts[lookOf(name)]; alike {
			a.refuseName(what, spelling{name, at}, "the part ", spelling{a.parts.names[i], a.parts.places[i]})
		}
	}
	built := map[string]bool{}
	a.eachProductName(func(name string, _ diag.Place, isBuilt bool) { built[name] = built[name] || isBuilt })
	a.each(func(item any) {
		switch c, _ := item.(*content); {
		case c == nil:
		case c.Kind == decl.BOM:
			for _, parent := range c.Matrix.Products {
				if !built[parent.Text] {
					checkPart("the parent", parent.Text, parent.At)
				}
			}
		case c.Supply != nil:
			for _, delivery := range c.Supply.Deliveries {
				checkPart("the supply of", delivery.Part.Text, delivery.Part.At)
			}
		}
	})
}

// checkCatalogue returns the first name of each look.
func (a *assembler) checkCatalogue(kind string, c *catalogue) map[string]int {
	first := make(map[string]int, len(c.names))
	for i, name := range c.names {
		look := lookOf(name)
		if j, twice := first[look]; twice {
			a.refuseName(kind, spelling{name, c.places[i]}, "", spelling{c.names[j], c.places[j]})
		} else {
			first[look] = i
		}
	}
	return first
}

// refuseName lets two blocks pass, since declaring both says that they differ.
func (a *assembler) refuseName(what string, name spelling, whatElse string, other spelling) {
	table := tableOf(name.at, other.at)
	if table == "" || a.says(distinct, name.at, other.at) {
		return
	}
	mend := "spell them alike"
	if a.says(same, name.at, other.at) {
		mend += `: spellings = "same" joins only the values of attributes`
	}
	a.faults.Errorf(name.at, `%s %q differs only in spelling from %s%q at %s. If they are the same, %s. If not, set spellings = "distinct" in %s`,
		what, name.text, whatElse, other.text, diag.Cite(other.at), mend, table)
}
