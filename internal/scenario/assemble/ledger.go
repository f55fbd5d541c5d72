package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// ledger holds a sparse row for each owner: the parts that it takes, or its time at the stations.
type ledger struct {
	// kind is what the items are called.
	kind          string
	owners, items *catalogue
	rows          [][]framework.Use
	// optional has the lines with a condition, and sources every line if there is to be a trace.
	optional [][]option
	sources  [][]source
	// given places each owner's row, and is nil for an owner that has none.
	given []diag.Place
	// written and tabled say that a block, or a table, supplies rows.
	written, tabled bool
}

// option is a line that counts for the units that meet one of [assembler.conditions].
type option struct {
	framework.Use
	owner, condition int
}

// source is a line and where it stands. Its condition is -1 if it has none.
type source struct {
	option
	at diag.Place
}

func (l *ledger) hasLines(owner int) bool { return len(l.rows[owner])+len(l.optional[owner]) > 0 }

func newLedger(kind string, owners, items *catalogue) ledger {
	count := len(owners.names)
	return ledger{
		kind: kind, owners: owners, items: items, rows: make([][]framework.Use, count), given: make([]diag.Place, count),
		optional: make([][]option, count), sources: make([][]source, count),
	}
}

func byPart(a, b framework.Use) int { return a.Part - b.Part }

// enter takes a row over. Rows from several places add to each other, but no item may be in two.
func (l *ledger) enter(owner int, row []framework.Use, at diag.Place, faults *diag.List) {
	first := l.given[owner]
	if first == nil {
		l.given[owner] = at
	} else {
		row = slices.Concat(l.rows[owner], row)
	}
	if !slices.IsSortedFunc(row, byPart) {
		slices.SortFunc(row, byPart)
	}
	for i := 1; first != nil && i < len(row); i++ {
		if row[i].Part == row[i-1].Part {
			faults.Errorf(at, "duplicate %s %q for %q: it is first given at %s", l.kind, l.items.names[row[i].Part], l.owners.names[owner], diag.Cite(first))
			return
		}
	}
	l.rows[owner] = row
}
