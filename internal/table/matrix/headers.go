package matrix

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// passOtherRecords is for a bill that is exported with its operations. The two lists only share
// their rows, so neither says anything about the other.
func (m *reader) passOtherRecords() {
	if !sense.HasPartsAndOperations(m.Header) {
		return
	}
	others := slices.DeleteFunc(m.Spare(), func(column int) bool {
		kind := sense.ListOf(m.Heading(column))
		return kind == "" || kind == m.Kind.Name
	})
	for _, column := range others {
		m.Pass(column, headed.Descriptive)
	}
	isOthers := func(next *grid.Row) bool {
		for column, c := range next.Cells {
			if !grid.Blank(c) && !slices.Contains(others, column) {
				return false
			}
		}
		return next.Broken == ""
	}
	own, rows := *m.Grid, m.Grid.Rows
	own.Pieces, own.Rows = nil, func(yield func(*grid.Row) bool) {
		for next := range rows {
			if !isOthers(next) && !yield(next) {
				return
			}
		}
	}
	m.Grid, m.Sample = &own, slices.DeleteFunc(slices.Clone(m.Sample), isOthers)
}

// takeUnitRow takes a row of units for a second line of the header.
func (m *reader) takeUnitRow() {
	if !m.isTimes() || m.Src.Headerless || len(m.Sample) < 2 || !sense.IsUnitRow(m.Sample[0]) {
		return
	}
	m.unitRow, m.HeaderRow, m.Sample = m.Sample[0], m.Sample[0].Number, m.Sample[1:]
	m.Note("row %d gives the unit of each column", m.HeaderRow)
}

func (m *reader) unitBelow(column int) headed.Unit {
	if m.unitRow == nil || grid.Blank(m.unitRow.At(column)) {
		return headed.Unit{}
	}
	return headed.ParseUnit(strings.Trim(m.unitRow.TextAt(column), "()[]"))
}
