package assemble

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/table"
)

// content is a table block, and what its table holds.
type content struct {
	*decl.Table
	// Content is empty until the table is read. Its warnings and err are reported in the order of the blocks.
	table.Content
	err error
}

// readTables returns false if ctx ends first.
func (a *assembler) readTables(ctx context.Context) bool {
	var contents []*content
	for _, item := range a.scenario.Data {
		if block, ok := item.(*decl.Table); ok && block.Faulty {
			a.Complete = false
		} else if ok {
			contents = append(contents, &content{Table: block})
		}
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		// What is built is read first, since those names show which way a bill or a routing is laid out.
		for _, matrices := range []bool{false, true} {
			known := a.context(contents)
			parallel.Each(len(contents), runtime.GOMAXPROCS(0), func(_, i int) {
				if c := contents[i]; ctx.Err() == nil && matrices == (c.Kind == decl.BOM || c.Kind == decl.Times) {
					c.Source.Context = known
					c.Content, c.err = table.Read(string(c.Kind), c.Source)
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
		if ReportTable(a.faults, c.At, c.Account.Warnings, c.err) {
			a.tables[c.Table], a.tablesRead = c, append(a.tablesRead, inspectTable(c))
		} else {
			a.Complete = false
		}
	}
	return true
}

// context gathers what the blocks say of the products, and the lists and demands that are read so far.
func (a *assembler) context(contents []*content) headed.Context {
	known := headed.NewContext()
	known.Day, known.Trace = a.scenario.Line.Start, a.traced != nil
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

// headerOf undoes the renaming of a column by the setting columns.
func (c *content) headerOf(name string) string { return cmp.Or(c.Source.Columns[name], name) }

// ReportTable passes on what a table's reader found, and says whether it succeeded.
// A fault that has no row is shown where the file is named, if namedAt is not nil.
func ReportTable(faults *diag.List, namedAt diag.Place, warnings fault.Faults, err error) bool {
	for _, warning := range warnings {
		faults.Warnf(warning.At, "%s", warning.Message)
	}
	found, ok := errors.AsType[fault.Faults](err)
	if err != nil && !ok {
		faults.Errorf(namedAt, "%v", err)
	}
	for _, fault := range found {
		if fault.At.Row == 0 && namedAt != nil {
			faults.Errorf(namedAt, "%v", fault)
		} else {
			faults.Errorf(fault.At, "%s", fault.Message)
		}
	}
	return err == nil
}

// each visits the blocks in their order, with each table that was read as a [*content].
func (a *assembler) each(visit func(item any)) {
	for _, item := range a.scenario.Data {
		if block, isTable := item.(*decl.Table); !isTable {
			visit(item)
		} else if content := a.tables[block]; content != nil {
			visit(content)
		}
	}
}
