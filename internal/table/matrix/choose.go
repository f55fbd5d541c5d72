package matrix

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// listing is one place in a table where an owner's lines stand.
type listing struct{ owner, top, above int32 }

// listingOf tells listings apart only where the table plainly repeats subassemblies.
func (b *bill) listingOf(l *line) listing {
	if b.isTree {
		return listing{l.owner, l.top, l.above}
	}
	return listing{l.owner, l.top, none}
}

// mayChoose is true of a column that could tell one product's bills apart, as their own numbers do.
func (m *reader) mayChoose(p *headed.Profile) bool {
	namesBill := sense.SideOf(p.Terms) == sense.Record && !p.IsUnique() && !p.Terms.Any("item node pos position note comment remark") && !followsAmount(p) && !sense.IsStamp(p.Terms) || slices.Contains(m.filledDown, p.Column) && p.Terms.Any("id reference code no number")
	sortsBills := p.Terms.Any("bom routing") && p.Terms.Only("bom routing type status usage category") && m.has("product") && !m.has(levelRole) && p.Column < m.column(m.item) && len(p.Terms) > 1
	return !p.IsConstant() && !m.IsFixed(p.Column) && (namesBill || sortsBills || sense.IsAlternative(p.Terms) || sense.IsEdition(p.Terms))
}

// choose keeps one of several bills for a product, as the setting says, and stops if several are left.
func (b *bill) choose() {
	for _, theirs := range slices.Sorted(maps.Keys(b.Src.Choose)) {
		if columns := b.FindColumns("choose", theirs); len(columns) > 0 {
			b.keepExtreme(columns[0], b.Src.Choose[theirs])
		}
	}
	var clashing []int
	first := none
	for _, p := range headed.Only(b.spare, b.mayChoose) {
		if clash := b.clashIn(p, b.isOfOwner(p)); clash != none {
			if clashing = append(clashing, p.Column); first == none {
				first = clash
			}
		} else if p.Terms.Only("plant plnt site factory werk werks usine planta division code id no") {
			b.checkPlants(p)
		}
	}
	if clashing != nil {
		l := b.lines[first]
		b.offerEditions(l, clashing, fmt.Sprintf("%s has more than one set of lines, which differ in %s.", b.nameOf(l.owner), fault.QuoteAll(lists.Map(clashing, b.Heading))))
	} else if b.filledDown != nil && b.Src.Repeats == "" && !b.has(levelRole) {
		b.checkSecondBill()
	}
}

// checkSecondBill is for a table that names each bill's product once.
func (b *bill) checkSecondBill() {
	seen, last := map[int32]bool{}, int32(none)
	for _, l := range b.lines {
		if l.state == counted && l.owner != last {
			if seen[l.owner] {
				b.Ask(b.At(int(l.row), b.column("product")), b.nameOf(l.owner)+" starts here for a second time. Delete one of its two bills.", headed.Set("repeats", "add", "if their lines add up"))
			}
			seen[l.owner], last = true, l.owner
		}
	}
}

func (b *bill) keepExtreme(column int, which string) {
	b.Pass(column, "choice")
	b.spare = headed.Only(b.spare, func(p *headed.Profile) bool { return p.Column != column })
	texts, kept := b.textsOf(column), map[listing]string{}
	wanted := map[string]int{"lowest": -1, "highest": 1}[which]
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted {
			if extreme, seen := kept[b.listingOf(l)]; !seen || CompareNumbered(texts[i], extreme) == wanted {
				kept[b.listingOf(l)] = texts[i]
			}
		}
	}
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted && CompareNumbered(texts[i], kept[b.listingOf(l)]) != 0 {
			b.drop(l, fmt.Sprintf("not the %s %s", which, b.Heading(column)))
		}
	}
	b.dropOrphans()
}

var editionStep = regexp.MustCompile(`\d+|\pL+`)

// CompareNumbered puts 9 before 10, Z before AA, and V1.9 before V1.10.
func CompareNumbered(a, b string) int {
	return slices.CompareFunc(editionStep.FindAllString(a, -1), editionStep.FindAllString(b, -1), func(a, b string) int {
		a, b = strings.ToUpper(strings.TrimLeft(a, "0")), strings.ToUpper(strings.TrimLeft(b, "0"))
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	})
}

// isOfOwner is false of a revision or a plant behind the item, which may be the item's own.
func (b *bill) isOfOwner(p *headed.Profile) bool {
	return sense.IsAlternative(p.Terms) || p.Terms.Any("bom routing parent production ~fertigungsv") || b.has("product") && p.Column < b.column(b.item) && !b.isTree
}

// checkPlants is for a plant that may be where a part comes from, or where the whole is built.
func (b *bill) checkPlants(p *headed.Profile) {
	if i := b.clashIn(p, true); i != none {
		b.offerEditions(b.lines[i], []int{p.Column}, fmt.Sprintf("%s has lines with more than one %s.", b.nameOf(b.lines[i].owner), fault.Quote(b.Heading(p.Column))))
	}
}

// clashIn returns a line whose owner has had another value in a column: on any line, or else for the same item.
func (b *bill) clashIn(p *headed.Profile, ofOwner bool) int {
	type key struct {
		listing
		item int32
	}
	texts, seen := b.textsOf(p.Column), map[key]string{}
	for i := range b.lines {
		l := &b.lines[i]
		k := key{b.listingOf(l), l.item}
		if ofOwner {
			k.item = none
		}
		if other, known := seen[k]; l.state == counted && known && other != texts[i] {
			return i
		} else if l.state == counted {
			seen[k] = texts[i]
		}
	}
	return none
}

// offerEditions stops, with a setting for each set of values that an owner has in some columns.
func (b *bill) offerEditions(l line, columns []int, doubt string) {
	var choices []fault.Choice
	offer := func(choice fault.Choice) {
		if len(choices) < headed.MostOffered && !slices.ContainsFunc(choices, func(c fault.Choice) bool { return slices.Equal(c.Arguments, choice.Arguments) }) {
			choices = append(choices, choice)
		}
	}
	each := func(argument func(column int) fault.Choice) fault.Choice {
		return fault.Choice{Arguments: lists.Map(columns, func(column int) fault.Argument { return argument(column).Arguments[0] })}
	}
	// In a column that marks only some lines, those without a mark always count.
	t := headed.TermsOf(b.Heading(columns[0]))
	isOfItem := len(columns) == 1 && sense.IsEdition(t) && !b.isOfOwner(&headed.Profile{Column: columns[0], Terms: t}) && t.Any("rev revision variant")
	marks := len(columns) == 1 && slices.Contains(b.textsOf(columns[0]), "") && (!sense.IsEdition(t) || t.Any("apply applies") || isOfItem) &&
		(!sense.IsAlternative(t) || !t.Any("bom routing designator")) // where a blank is the primary bill
	if isOfItem && !marks {
		doubt += fmt.Sprintf(" If that is the %s's own, delete the line that does not count.", b.item)
	}
	for i, other := range b.lines {
		if other.state != counted || other.owner != l.owner {
			continue
		}
		if text := b.textsOf(columns[0])[i]; marks && text != "" {
			offer(b.Filtering(columns[0], "in", []string{"", text}, ""))
		} else {
			offer(each(func(column int) fault.Choice {
				return headed.SetItem("where", b.Label(column), b.textsOf(column)[i], "")
			}))
		}
	}
	if len(columns) == 1 && !marks && !t.Any("type status") && !sense.IsPlant(t) && !sense.IsFact(t) {
		for _, which := range []string{"lowest", "highest"} {
			choices = append(choices, headed.SetItem("choose", b.Label(columns[0]), which, "for each product's "+which))
		}
	}
	ignoring := each(func(column int) fault.Choice { return b.Ignoring(column, "") })
	ignoring.Meaning = "if all the lines add up"
	b.Ask(b.At(int(l.row), columns[0]), doubt, append(choices, ignoring)...)
}
