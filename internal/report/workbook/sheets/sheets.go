// Package sheets writes XLSX files of plain tables. Text stays text, whatever it
// holds, and the same tables always give the same bytes.
package sheets

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// MaxRows is the most rows that Excel shows under a header.
const MaxRows = excelize.TotalRows - 1

// MaxColumns is the most columns of a sheet.
const MaxColumns = excelize.MaxColumns

// Sheet is a table. Rows past MaxRows go on in further sheets, named "Name 2" and so on.
type Sheet struct {
	Name    string
	Columns []Column
	// Exact refuses text that is too long for a cell, which is otherwise shortened.
	Exact bool
	// Rows yields cells: a string, a [Warning], a number, [Seconds], a time.Time or nil. It may reuse the slice.
	Rows iter.Seq[[]any]
}

// Column is a header, and a width in characters that the header may widen.
type Column struct {
	Header string
	Width  int
}

// Of returns an exact sheet of some rows, of which the first is set as its header.
func Of(name string, rows [][]any) Sheet {
	sheet := Sheet{Name: name, Exact: true, Rows: slices.Values(rows[1:])}
	for i, cell := range rows[0] {
		var column Column
		if cell != nil {
			column.Header = fmt.Sprint(cell)
		}
		for _, row := range rows {
			if text, isText := row[min(i, len(row)-1)].(string); isText {
				column.Width = max(column.Width, len(text))
			}
		}
		sheet.Columns = append(sheet.Columns, column)
	}
	return sheet
}

// Warning is text that must catch the eye.
type Warning string

// Seconds is a time counted from the start of a plan that has no date.
type Seconds float64

// book is a workbook in the making, with the numbers of its styles.
type book struct {
	file                                 *excelize.File
	sheets                               int
	header, text, warning, date, seconds int
}

// Write writes a workbook of the sheets.
func Write(w io.Writer, sheets ...Sheet) (err error) {
	b := &book{file: excelize.NewFile().SetZipWriter(newArchive)}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	if err := errors.Join(b.addStyles(), b.file.SetDocProps(&excelize.DocProperties{Creator: "mmsrun"})); err != nil {
		return err
	}
	for _, sheet := range sheets {
		if err := b.add(sheet); err != nil {
			return fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
	}
	return b.file.Write(w)
}

func (b *book) addStyles() (err error) {
	add := func(style excelize.Style) int {
		id, styleErr := b.file.NewStyle(&style)
		err = errors.Join(err, styleErr)
		return id
	}
	// The text format keeps 007 and =1+1 as they are when someone edits the cell.
	const textFormat = 49
	b.text = add(excelize.Style{NumFmt: textFormat})
	b.warning = add(excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true, Color: "A8330A"}})
	b.date = add(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	b.seconds = add(excelize.Style{CustomNumFmt: new(`"start + "0" s";"start - "0" s"`)})
	b.header = add(excelize.Style{
		NumFmt: textFormat, Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F3A5F"}},
	})
	return err
}

func (b *book) add(sheet Sheet) error {
	stream, err := b.begin(sheet.Name, sheet)
	if err != nil {
		return err
	}
	count := 0
	for row := range sheet.Rows {
		if count > 0 && count%MaxRows == 0 {
			if err := stream.Flush(); err != nil {
				return err
			}
			if stream, err = b.begin(fmt.Sprintf("%s %d", sheet.Name, count/MaxRows+1), sheet); err != nil {
				return err
			}
		}
		if err := b.setRow(stream, count%MaxRows+2, row, b.text, sheet.Exact); err != nil {
			return err
		}
		count++
	}
	return stream.Flush()
}

// begin adds a sheet whose header stays in view.
func (b *book) begin(name string, sheet Sheet) (stream *excelize.StreamWriter, err error) {
	if b.sheets++; b.sheets == 1 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else {
		_, err = b.file.NewSheet(name)
	}
	if err != nil {
		return nil, err
	}
	if stream, err = b.file.NewStreamWriter(name); err != nil {
		return nil, err
	}
	header := make([]any, len(sheet.Columns))
	for i, column := range sheet.Columns {
		const widest, margin = 90, 2
		header[i] = column.Header
		if err := stream.SetColWidth(i+1, i+1, float64(min(max(column.Width, len(column.Header)), widest)+margin)); err != nil {
			return nil, err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return nil, err
	}
	return stream, b.setRow(stream, 1, header, b.header, sheet.Exact)
}

func (b *book) setRow(stream *excelize.StreamWriter, number int, row []any, textStyle int, exact bool) (err error) {
	cells := make([]any, len(row))
	for i, value := range row {
		switch value := value.(type) {
		case string:
			cells[i], err = textCell(value, textStyle, exact)
		case Warning:
			cells[i], err = textCell(string(value), b.warning, false)
		case Seconds:
			cells[i] = excelize.Cell{StyleID: b.seconds, Value: float64(value)}
		case time.Time:
			cells[i] = b.timeCell(value)
		default:
			cells[i] = value
		}
		if err != nil {
			return fmt.Errorf("row %d: %w", number, err)
		}
	}
	return stream.SetRow(fmt.Sprintf("A%d", number), cells)
}

// timeCell leaves the zero time blank, and writes as text what Excel's calendar gets wrong.
func (b *book) timeCell(t time.Time) any {
	switch {
	case t.IsZero():
		return nil
	case t.Year() <= 1900 || t.Year() > 9999:
		return t.Format(time.DateTime)
	}
	// LibreOffice shows the second before if the fraction of a day is rounded down at all.
	const unixEpoch, secondsPerDay, nudge = 25569, 86400, 2e-5
	return excelize.Cell{StyleID: b.date, Value: unixEpoch + (float64(zone.Reading(t).Unix())+nudge)/secondsPerDay}
}
