package starter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// hunch is a question about a table that can be read as it is: a role has no column, and some look like it.
type hunch struct {
	fault.Fault
	// stops says that the draft is not to pass without an answer.
	stops bool
}

// dueSetting is the one argument of a block that goes into the horizon.
const dueSetting = "due"

// suspect goes by the values of the columns that a list keeps as mere attributes.
func (b *block) suspect() (hunches []hunch) {
	if b.List == nil || b.kind != "orders" && b.kind != actuals {
		return nil
	}
	spare := b.spareColumns()
	add := func(role, otherwise string, fits func(*headed.Profile) bool) {
		found := headed.Only(spare, fits)
		if len(found) == 0 || slices.ContainsFunc(b.Account.Columns, func(use headed.Use) bool { return strings.HasSuffix(use.Role, role) }) {
			return
		}
		explained := func(p *headed.Profile) bool { return sense.IsTrait(p.Terms) || p.IsConstant() }
		found = slices.Concat(slices.DeleteFunc(slices.Clone(found), explained), headed.Only(found, explained))
		h := hunch{fault.Fault{At: b.at(), Doubt: otherwise}, role == "quantity" && b.kind == "orders" && !explained(found[0])}
		for _, p := range found[:min(len(found), headed.MostOffered)] {
			header, meaning := b.List.Attributes[p.Column].Text, "if it is the column with "+fault.QuoteAll(p.Examples())
			if role == dueSetting {
				h.Choices = append(h.Choices, headed.Set(role, header, meaning))
			} else {
				h.Choices = append(h.Choices, headed.SetItem("columns", role, header, meaning))
			}
		}
		hunches = append(hunches, h)
	}
	add("quantity", "No header names a quantity, so each row counts as one unit. A column of small whole numbers may be the quantity.", mayCount)
	if b.kind == actuals {
		add("line", "No header names a line, so all launches count for one line. If there are several, name their column.", maySort)
		return hunches
	}
	add("product", "No header names a product, so all units count as one product. A column with few different values may be the product.", maySort)
	if b.dueColumn() < 0 {
		add(dueSetting, "No column is read as the due date, so no order can be late. A column of dates may be the due date.", mayBeDue)
	}
	return hunches
}

// spareColumns profiles the attributes that have no role, and that no setting names. Each is numbered as an attribute.
func (b *block) spareColumns() (spare []*headed.Profile) {
	const mostRows = 2000
	rows := b.List.Entries[:min(len(b.List.Entries), mostRows)]
	for column, name := range b.List.Attributes {
		if !slices.ContainsFunc(b.Account.Columns, func(use headed.Use) bool { return use.Header == name.Text && use.Role == "attribute" }) ||
			slices.ContainsFunc(b.arguments, func(a fault.Argument) bool { return isAboutColumn(a) && a.Value == name.Text }) {
			continue
		}
		p, seen := &headed.Profile{Column: column, Terms: headed.TermsOf(name.Text), Rows: len(rows)}, map[string]bool{}
		for _, row := range rows {
			if text := row.Values[column]; !headed.IsNull(text) {
				if p.Filled++; !seen[text] {
					seen[text], p.Values = true, append(p.Values, grid.Cell{Kind: grid.Text, Text: text})
				}
			}
		}
		spare = append(spare, p)
	}
	return spare
}

func isSmallCount(c grid.Cell) bool {
	const most = 9999
	number := headed.LooseNumber(c)
	return sense.IsWhole(c) && number >= 0 && number <= most && (number == 0 || c.Text[0] != '0')
}

func mayCount(p *headed.Profile) bool {
	const fewRows = 10
	numbersRows := p.Rows > fewRows && p.IsUnique() && sense.Counts(p)
	return 2*p.Filled > p.Rows && p.Most(isSmallCount) && !p.All(sense.IsFlag) && !numbersRows && !sense.IsPlant(p.Terms) && !p.Terms.Any("priority prio rank urgency")
}

// maySort is true of a column that puts every row into one of a few sorts.
func maySort(p *headed.Profile) bool {
	const few = 20
	sorts := len(p.Values)
	return p.Filled == p.Rows && sorts > 1 && sorts < p.Rows && sorts <= max(few, p.Rows/2) && !p.Most(isSmallCount) && !p.Most(spellsDate) && !p.All(sense.IsFlag)
}

func mayBeDue(p *headed.Profile) bool {
	day := func(c grid.Cell) string {
		moment, _ := dates.Parse(c.Text, cmp.Or(dates.Proves(c.Text), dates.DayFirst))
		return dates.Text(moment.Time)
	}
	return p.Most(spellsDate) && len(slices.Compact(lists.Map(p.Values, day))) > 1 && !sense.IsStamp(p.Terms) && sense.MomentOf(p.Terms) != sense.Ordering
}

func spellsDate(c grid.Cell) bool { return dates.Is(c.Text) }

// note tells of a hunch that has no answer.
func (h hunch) note() string {
	where := "the right line in the table block"
	if h.isOfDue() {
		where = "each line of the horizon's paragraph, and check its setting"
	}
	return fmt.Sprintf("%s Remove the first # from %s: %s.", h.Doubt, where, strings.Join(lists.Map(h.Choices, lineOf), ", or "))
}

func (h hunch) isOfDue() bool { return settingOf(h.Fault) == dueSetting }
