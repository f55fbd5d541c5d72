package assemble

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// edition is the bills and the routings as they stand from one of the planned days on. Editions share all names and numbers.
type edition struct {
	// from is zero if nothing names the day.
	from time.Time
	// bills and routings are by product, and subassemblies by part.
	bills, routings, subassemblies ledger
	// work has the tasks' times by product, and last those for every product.
	work ledger
	// sealed has the subassemblies that are not to be exploded, and opens those that are, by part.
	sealed map[int]bool
	opens  []bool
	// builds stands beside [assembler.kinds].
	builds []*build
}

func (e *edition) ledgerOf(kind decl.Kind) *ledger {
	switch kind {
	case decl.BOM:
		return &e.bills
	case decl.Tasks:
		return &e.work
	}
	return &e.routings
}

// eachEdition puts one edition after another in force, and then the one that was.
func (a *assembler) eachEdition(visit func()) {
	was := a.edition
	for _, a.edition = range a.editions {
		visit()
	}
	a.edition = was
}

// dayOf returns the day for which a demand is built: the date that it is named by, or else that of the line's start.
func (a *assembler) dayOf(demand string) time.Time {
	if date, err := dates.Parse(demand, dates.Unknown); err == nil {
		return dates.Day(date.Time)
	}
	return dates.Day(a.scenario.Line.Start)
}

// editionOf returns the edition of a demand's day, or for a bank that of its first.
func (a *assembler) editionOf(demand string) *edition {
	if a.Bank != nil {
		return a.editions[0]
	}
	i, exact := slices.BinarySearchFunc(a.editions, a.dayOf(demand), func(e *edition, day time.Time) int { return e.from.Compare(day) })
	if !exact {
		i = max(0, i-1)
	}
	return a.editions[i]
}

// plannedDays returns, in rising order, the days for which the bills and the routings must be known.
func (a *assembler) plannedDays(request Request, contents []*content) []time.Time {
	if request.Bank != nil {
		return request.Bank
	}
	var names []string
	for _, block := range decl.Blocks[*decl.Demand](a.scenario) {
		if block.Units != nil {
			names = append(names, block.Text)
		}
	}
	for _, c := range contents {
		if c.Kind == decl.Orders {
			names = append(names, c.demandName())
		} else if c.Demands != nil {
			names = append(names, lists.Map(c.Demands.Names, func(name headed.Name) string { return name.Text })...)
		}
	}
	if names = slices.DeleteFunc(names, func(name string) bool { return !request.Wanted(name) }); len(names) == 0 {
		names = []string{""}
	}
	return slices.Compact(slices.SortedFunc(slices.Values(lists.Map(names, a.dayOf)), time.Time.Compare))
}

// readLater reads a bill or a routing again for each further day on which other lines may be valid.
func (c *content) readLater(days []time.Time, goesOn func() bool) {
	for i := 1; i < len(days) && c.err == nil && len(c.Matrix.Changes) > 0 && goesOn(); i++ {
		changes := c.Matrix.Changes
		next, _ := slices.BinarySearchFunc(changes, days[i-1].Add(1), time.Time.Compare)
		if !days[i-1].IsZero() && (next == len(changes) || changes[next].After(days[i])) {
			continue
		}
		later, source := &content{Table: c.Table, from: days[i]}, c.Source
		source.Day = days[i]
		if later.Content, c.err = table.Read(string(c.Kind), source); c.err == nil {
			c.later = append(c.later, later)
			c.account(later.Account)
		}
	}
}

// account keeps as left out only the rows that a later reading leaves out too.
func (c *content) account(later headed.Account) {
	out := map[int]bool{}
	for _, omission := range later.LeftOut {
		for _, row := range omission.Rows {
			out[row] = true
		}
	}
	for i := range c.Account.LeftOut {
		rows := &c.Account.LeftOut[i].Rows
		*rows = slices.DeleteFunc(*rows, func(row int) bool { return !out[row] })
	}
	c.Account.LeftOut = slices.DeleteFunc(c.Account.LeftOut, func(o headed.Omission) bool { return len(o.Rows) == 0 })
	c.Account.Notes = lists.AppendNew(c.Account.Notes, later.Notes...)
}

// on returns the reading of a table that holds on a day.
func (c *content) on(day time.Time) *content {
	for _, later := range slices.Backward(c.later) {
		if !later.from.After(day) {
			return later
		}
	}
	return c
}

// openEditions begins one on the first day, and on each for which a table was read again.
func (a *assembler) openEditions(first time.Time) {
	days := []time.Time{first}
	for _, c := range a.tables {
		days = append(days, lists.Map(c.later, func(later *content) time.Time { return later.from })...)
	}
	slices.SortFunc(days, time.Time.Compare)
	a.editions = lists.Map(slices.Compact(days), func(day time.Time) *edition { return &edition{from: day, sealed: map[int]bool{}} })
	a.edition = a.editions[0]
}

// allBuilds has those of all editions, end to end.
func (a *assembler) allBuilds() []*build {
	return slices.Concat(lists.Map(a.editions, func(e *edition) []*build { return e.builds })...)
}

// lacks reports whether an edition has no bill, or no routing, for a product that has one on other days.
func (a *assembler) lacks(e *edition, product int) bool {
	noBill, noRouting := e.bills.given[product] == nil, e.routings.given[product] == nil
	return (noBill || noRouting) && slices.ContainsFunc(a.editions, func(other *edition) bool {
		return noBill && other.bills.given[product] != nil || noRouting && other.routings.given[product] != nil
	})
}

// lapsed finds a line of a product that a kind of table has only for other days than a demand's, and words those of the demand.
func (a *assembler) lapsed(d *demand, kind decl.Kind, product string) (at diag.Place, when string) {
	for _, block := range decl.Blocks[*decl.Table](a.scenario) {
		c := a.tables[block]
		if c == nil || c.Kind != kind {
			continue
		}
		switch line, has := c.on(a.from).Matrix.Lapsed[product]; {
		case !has:
		case c.Source.Date != "":
			return line, "on the table's date, " + c.Source.Date
		case a.Bank != nil:
			return line, "on any working day from " + dates.Text(a.Bank.days[0]) + " to " + dates.Text(a.Bank.days[len(a.Bank.days)-1])
		default:
			return line, "on " + dates.Text(a.dayOf(d.name))
		}
	}
	return nil, ""
}
