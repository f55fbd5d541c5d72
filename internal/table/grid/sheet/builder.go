package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Builder gathers a sheet's rows from the top down. Its errors are phrases.
type Builder struct {
	Budget *Budget

	rows []Row
	// row is open for more cells. Its slice is reused.
	row    Row
	merges []merge
}

type merge struct{ column, top, bottom int }

// Count reads a count of rows or columns. It is capped, so that sums do not overflow.
func Count(attribute string, otherwise int) int {
	if attribute == "" {
		return otherwise
	}
	n, err := strconv.ParseUint(strings.TrimSpace(attribute), 10, 32)
	if errors.Is(err, strconv.ErrSyntax) {
		return otherwise
	}
	return int(min(n, MaxRows+1))
}

// RowNumber is that of the open row, or 0.
func (b *Builder) RowNumber() int { return b.row.Number }

// Closed counts the rows in use above the open one.
func (b *Builder) Closed() int { return len(b.rows) }

// StartRow opens a row. Some programs write a row in parts, so it may be the open one.
func (b *Builder) StartRow(number int, hidden bool) error {
	switch {
	case number < max(b.row.Number, 1):
		return fmt.Errorf("the row after row %d is out of order; save the file again from a spreadsheet program", b.row.Number)
	case number > b.row.Number:
		b.closeRow()
		// Blank rows may go on past the limit.
		b.row.Number, b.row.Hidden = min(number, MaxRows+1), false
	}
	b.row.Hidden = b.row.Hidden || hidden
	return nil
}

func (b *Builder) closeRow() {
	if len(b.row.Cells) > 0 {
		b.rows = append(b.rows, Row{b.row.Number, slices.Clone(b.row.Cells), b.row.Hidden})
		b.row.Cells = b.row.Cells[:0]
	}
}

func find(cells []Cell, column int) (place int, found bool) {
	if len(cells) == 0 || cells[len(cells)-1].Column < column {
		return len(cells), false
	}
	return slices.BinarySearchFunc(cells, column, func(c Cell, column int) int { return cmp.Compare(c.Column, column) })
}

func tooManyRows() error {
	return fmt.Errorf("it has more than the limit of %d rows; save the table as CSV", MaxRows)
}

// Put fills a cell of the open row, unless the value is blank.
func (b *Builder) Put(column int, v Value) error {
	switch {
	case v.Text == "":
		return nil
	case b.row.Number == 0:
		return errors.New("a cell stands outside any row; save the file again from a spreadsheet program")
	case b.row.Number > MaxRows:
		return tooManyRows()
	case column < 0 || column >= MaxColumns:
		return fmt.Errorf("a cell of row %d is outside the limit of %d columns; save the table as CSV", b.row.Number, MaxColumns)
	}
	cells := b.row.Cells
	place, found := find(cells, column)
	if found && cells[place].Value != v {
		return fmt.Errorf("a cell of row %d has two values; save the file again from a spreadsheet program", b.row.Number)
	} else if found {
		return nil
	}
	// A cell that comes out of order pays for those that it moves.
	span := len(cells) - place
	if len(cells) == 0 {
		span = column + 1
	} else if span == 0 {
		span = column + 1 - b.row.Width()
	}
	if err := cmp.Or(b.Budget.SpendSpan(int64(span)), b.Budget.spendCopies(v, 1)); err != nil {
		return err
	}
	b.row.Cells = slices.Insert(cells, place, Cell{v, column})
	return nil
}

// RepeatRow adds copies of the open row, and leaves the last of them open.
func (b *Builder) RepeatRow(copies int) error {
	last := b.row.Number + copies
	if len(b.row.Cells) == 0 || copies <= 0 {
		return b.StartRow(max(last, b.row.Number, 1), b.row.Hidden)
	}
	if last > MaxRows {
		return tooManyRows()
	}
	err := b.Budget.SpendSpan(int64(copies) * int64(b.row.Width()))
	for _, c := range b.row.Cells {
		err = cmp.Or(err, b.Budget.spendCopies(c.Value, int64(copies)))
	}
	// Clipped, so that a merge into one of the rows leaves the others alone.
	for shared := slices.Clip(slices.Clone(b.row.Cells)); err == nil && b.row.Number < last; b.row.Number++ {
		b.rows = append(b.rows, Row{b.row.Number, shared, b.row.Hidden})
	}
	return err
}

// Merge has a cell repeated down its column, in the rows that are in use.
func (b *Builder) Merge(column, top, bottom int) error {
	if bottom <= top || column < 0 {
		return nil
	}
	b.merges = append(b.merges, merge{column, top, bottom})
	return cmp.Or(b.Budget.SpendSpan(1), b.Budget.spendCopies(Value{}, 1))
}

// Finish returns the rows.
func (b *Builder) Finish() ([]Row, error) {
	b.closeRow()
	for _, m := range b.merges {
		if err := b.fillDown(m); err != nil {
			return nil, err
		}
	}
	return b.rows, nil
}

func (b *Builder) fillDown(m merge) error {
	first, found := slices.BinarySearchFunc(b.rows, m.top, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
	if !found {
		return nil
	}
	at, found := find(b.rows[first].Cells, m.column)
	for i := first + 1; found && i < len(b.rows) && b.rows[i].Number <= m.bottom; i++ {
		below, copied := &b.rows[i], b.rows[first].Cells[at]
		if err := cmp.Or(b.Budget.SpendSpan(int64(m.column+1)), b.Budget.spendCopies(copied.Value, 1)); err != nil {
			return err
		}
		if place, filled := find(below.Cells, m.column); !filled {
			copied.Merged = true
			below.Cells = slices.Insert(below.Cells, place, copied)
		}
	}
	return nil
}
