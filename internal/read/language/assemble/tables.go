package assemble

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/table"
)

// content is what a table holds: one of the three shapes, by its kind.
type content struct {
	*decl.Table
	matrix  *table.Matrix
	demands *table.Demands
	list    *table.List
	// doubts and err are reported later, in the order of the blocks.
	doubts fault.Faults
	err    error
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
		parallel.Each(len(contents), runtime.GOMAXPROCS(0), func(_, i int) {
			if ctx.Err() == nil {
				contents[i].read()
			}
		})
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
		if ReportTable(a.faults, c.At, c.doubts, c.err) {
			a.tables[c.Table] = c
		} else {
			a.Complete = false
		}
	}
	return true
}

func (c *content) read() {
	switch c.Kind {
	case decl.BOM:
		c.matrix, c.err = table.ReadBOM(c.Source)
	case decl.Times:
		c.matrix, c.err = table.ReadTimes(c.Source)
	case decl.Demands:
		c.demands, c.err = table.ReadDemand(c.Source)
	case decl.Products:
		c.list, c.err = table.ReadProducts(c.Source)
	case decl.Orders:
		c.list, c.err = table.ReadOrders(c.Source)
	case decl.Previous:
		c.list, c.err = table.ReadPrevious(c.Source)
	}
	switch {
	case c.err != nil:
	case c.matrix != nil:
		c.doubts = c.matrix.Warnings
	case c.demands != nil:
		c.doubts = c.demands.Warnings
	default:
		c.doubts = c.list.Warnings
	}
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
