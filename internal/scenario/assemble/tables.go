package assemble

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

// content is a table block, and what its table holds.
type content struct {
	*decl.Table
	// Content is empty until the table is read. Its err is reported in the order of the blocks.
	table.Content
	err error
	// later has the readings of a bill or a routing for further days, each of which holds from a day on.
	later []*content
	from  time.Time
	// firstCondition is where the matrix's conditions have been moved to in [assembler.conditions].
	firstCondition int
	// unshared says that no other line has the list's entries.
	unshared bool
}

// readTables returns false if ctx ends first.
func (a *assembler) readTables(ctx context.Context, request Request) bool {
	var contents []*content
	for _, block := range decl.Blocks[*decl.Table](a.scenario) {
		if block.Faulty {
			a.Complete = false
		} else {
			contents = append(contents, &content{Table: block})
		}
	}
	var days []time.Time
	done := make(chan struct{})
	go func() {
		defer close(done)
		// What is built is read first, since those names show which way a bill or a routing is laid out.
		for _, matrices := range []bool{false, true} {
			known := a.context(contents)
			days = a.plannedDays(request, contents)
			known.Day, known.MayBeEmpty, known.KeepsGone = days[0], matrices && len(days) > 1, request.Past != nil
			known.KeepsCells = request.Balancing
			parallel.Each(len(contents), runtime.GOMAXPROCS(0), func(_, i int) {
				if c := contents[i]; ctx.Err() == nil && matrices == (c.Kind == decl.BOM || c.Kind == decl.Times || c.Kind == decl.Tasks) {
					c.Source.Context = known
					c.Content, c.err = a.shared.read(c.Kind, c.Source)
					if matrices {
						c.readLater(days, func() bool { return ctx.Err() == nil })
					}
				}
			})
		}
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return false
	}
	a.tables = map[*decl.Table]*content{}
	for _, c := range contents {
		if !ReportTable(a.faults, c.At, cmp.Or(c.err, c.openQuestions(contents))) {
			a.Complete = false
		} else if a.read, a.tablesRead = append(a.read, c), append(a.tablesRead, inspectTable(c)); c.Kind != decl.Actuals {
			a.tables[c.Table] = c
		}
	}
	a.openEditions(days[0])
	a.convertUnits()
	a.takeTasks()
	a.orderStations()
	return true
}

// openQuestions has those about an order list's plants that no condition in any table settles.
func (c *content) openQuestions(all []*content) error {
	if c.List == nil {
		return nil
	}
	var open fault.Faults
	for _, question := range c.List.Plants {
		tests := func(when matrix.Condition) bool {
			return slices.ContainsFunc(slices.Collect(when.Tests()), func(test *condition.Test) bool { return heading.Fold(test.Attribute) == question.Attribute })
		}
		if !slices.ContainsFunc(all, func(other *content) bool {
			return other.Matrix != nil && slices.ContainsFunc(other.Matrix.Conditions, tests)
		}) {
			open = append(open, question.Fault)
		}
	}
	if open == nil {
		return nil
	}
	return open
}

// context gathers what the blocks say of the products, and the lists and demands that are read so far.
func (a *assembler) context(contents []*content) headed.Context {
	known := headed.NewContext()
	known.Used, known.Shops, known.Trace, known.NamesSuppliers = a.shared.used, a.shared.shops, a.traced != nil, a.publishes(outlet.CallOffs)
	for _, item := range a.scenario.Data {
		switch block := item.(type) {
		case *decl.Product:
			known.Products[block.Text] = true
			for _, attribute := range block.Attributes {
				known.AddAttribute(attribute.Text, attribute.Value)
			}
		case *decl.Demand:
			for _, amount := range block.Units {
				known.Products[amount.Text] = true
			}
		}
	}
	for _, c := range contents {
		c.Inform(known)
	}
	return known
}

// noteUsedWords gathers every text by which a rule, a setup or a horizon may name an attribute.
func noteUsedWords(scenario *decl.Scenario, used map[string]bool) {
	note := func(texts ...string) {
		for _, text := range texts {
			used[heading.Fold(text)] = true
		}
	}
	var values []expr.Value
	for _, c := range scenario.Criteria {
		values = append(append(values, c.Where), lists.Map(c.Options.Given, func(e expr.Entry) expr.Value { return e.Value })...)
	}
	if h := scenario.Horizon; h != nil {
		note(cmp.Or(h.Release.Text, "release"), cmp.Or(h.Due.Text, "due"), h.Weight.Text, h.Rank.Text)
		values = append(values, lists.Map(h.Lines, func(line *decl.HorizonLine) expr.Value { return line.Where })...)
	}
	for _, value := range values {
		if value.IsObject() {
			note(lists.Map(value.Entries(), func(e expr.Entry) string { return e.Key })...)
		} else if value.IsText() {
			note(value.Text())
			if parsed, err := condition.Parse(value.Text()); err == nil {
				note(lists.Map(slices.Collect(parsed.Tests()), func(test *condition.Test) string { return test.Attribute })...)
			}
		}
	}
	for _, station := range decl.Blocks[*decl.Station](scenario) {
		note(lists.Map(station.Setups, func(setup decl.Setup) string { return setup.Attribute.Text })...)
	}
}

// headerOf undoes the renaming of a column by the setting columns.
func (c *content) headerOf(name string) string { return cmp.Or(c.Source.Columns[name], name) }

// ReportTable passes on what a table's reader found, and says whether it succeeded.
// A fault that has no row is shown where the file is named, if namedAt is not nil.
func ReportTable(faults *diag.List, namedAt diag.Place, err error) bool {
	found, ok := errors.AsType[fault.Faults](err)
	if err != nil && !ok {
		faults.Errorf(namedAt, "%v", err)
	}
	for _, fault := range found {
		if fault.At.Row+fault.At.Column == 0 && namedAt != nil && fault.At.Names != nil {
			faults.Errorf(namedAt, "%s", fault.Message)
		} else if fault.At.Row == 0 && namedAt != nil {
			faults.Errorf(namedAt, "%v", fault)
		} else {
			faults.Errorf(fault.At, "%s", fault.Message)
		}
	}
	return err == nil
}

// each visits the blocks in their order, with each reading of a table as a [*content].
func (a *assembler) each(visit func(item any)) {
	for _, item := range a.scenario.Data {
		if block, isTable := item.(*decl.Table); !isTable {
			visit(item)
		} else if content := a.tables[block]; content != nil {
			visit(content)
			for _, later := range content.later {
				visit(later)
			}
		}
	}
}

// tablesOf returns each reading of the tables of some kinds, in the order of the blocks.
func (a *assembler) tablesOf(kinds ...decl.Kind) (tables []*content) {
	a.each(func(item any) {
		if c, ok := item.(*content); ok && slices.Contains(kinds, c.Kind) {
			tables = append(tables, c)
		}
	})
	return tables
}
