package sense

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// RefusesStatus stops at a status or a flag that may take rows out of use, and reports whether it did.
func RefusesStatus(r *headed.Reader, p *headed.Profile) bool {
	off := IsDead
	switch {
	case p.IsConstant():
		return false
	case IsLifecycle(p.Terms) && p.All(IsFlag):
		switchesOn := p.Terms.Any("active aktiv enabled default current valid populate populated fitted") && !p.Terms.Any("not")
		off = func(c grid.Cell) bool { return IsYes(c) != switchesOn }
	case IsProse(p.Terms) && !p.Terms.Any("note comment remark ~bemerkung"):
		return false
	}
	var values []string
	for _, c := range append(slices.Clone(p.Values), grid.Cell{}) {
		if off(c) && (c.Text != "" || p.Filled < p.Rows) {
			values = append(values, c.Text)
		}
	}
	if values != nil {
		r.Offer(r.At(r.HeaderRow, p.Column), fmt.Sprintf("The column %s has %s, so some rows may not count.", fault.Quote(r.Heading(p.Column)), fault.QuoteAll(values)),
			headed.Choice{Line: r.WhenLine(p.Column, "not in", lists.Map(values, condition.Literal)), Meaning: "to leave those out"},
			headed.Choice{Line: r.IgnoreSetting(p.Column), Meaning: "if they count too"})
	}
	return values != nil
}

// WarnOfPacks tells of a column of units of measure by which a quantity is no number of pieces.
func WarnOfPacks(r *headed.Reader, p *headed.Profile) {
	isPack := func(c grid.Cell) bool {
		return headed.TermsOf(c.Text).Any("box boxes carton ctn pallet pal crate case container pack roll doz dozen")
	}
	if IsUnit(p.Terms) && p.Some(isPack) {
		r.Warn(r.At(r.HeaderRow, p.Column), "The column %s speaks of packs, but quantities are not converted. Convert them, or set %s if they are right as they stand.",
			fault.Quote(r.Heading(p.Column)), r.IgnoreSetting(p.Column))
	}
}
