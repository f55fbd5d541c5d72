package matrix

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// TaskSheet is a table of tasks as it stands in its file, with its title and the rows and columns that are not read.
// Written out, it gives the same tasks under the same settings.
type TaskSheet struct {
	// Name is for a workbook's sheet.
	Name string
	// Rows are those of the file from its first, blank or not, and equally long. A cell is a string, a float64 or nil.
	Rows [][]any

	// tasks stands beside Rows, with -1 for a row that is no task's.
	tasks     []int
	station   int
	separator byte
	decimal   string
	// refusal is set if the settings would not read the new stations.
	refusal error
}

// WithStations returns a copy that has each task at the station of the given name.
func (s *TaskSheet) WithStations(byTask []string) (*TaskSheet, error) {
	moved := *s
	moved.Rows = slices.Clone(s.Rows)
	for i, task := range s.tasks {
		if task != none {
			moved.Rows[i] = slices.Clone(s.Rows[i])
			moved.Rows[i][s.station] = byTask[task]
		}
	}
	return &moved, s.refusal
}

// WriteCSV keeps the separator and the decimal mark of the table.
func (s *TaskSheet) WriteCSV(w io.Writer) error {
	var text bytes.Buffer
	out := csv.NewWriter(&text)
	out.Comma = rune(s.separator)
	for _, row := range s.Rows {
		record := make([]string, len(row))
		for i, cell := range row {
			switch cell := cell.(type) {
			case float64:
				record[i] = s.number(cell)
			case string:
				if record[i] = cell; cell != "-" {
					record[i] = formula.Escape(cell)
				}
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	_, err := w.Write(textfile.Marked(text.Bytes()))
	return err
}

// number adds a zero to 1.234, which could pass for a thousand.
func (s *TaskSheet) number(value float64) string {
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if headed.ReadsBothWays(text) && (s.separator != ',' || s.decimal == ",") {
		text += "0"
	}
	return strings.Replace(text, ".", s.decimal, 1)
}

func (t *taskList) copyCells() {
	if !t.Src.KeepsCells {
		return
	}
	s := &TaskSheet{
		Name: cmp.Or(t.Src.Sheet, t.Grid.At.Sheet, "tasks"), station: t.column(stationRole),
		separator: cmp.Or(t.Grid.Separator, ','), decimal: t.DecimalMark(),
	}
	if t.Src.Separator != "" {
		s.separator = grid.SeparatorNamed(t.Src.Separator)
	}
	width := len(t.Header)
	for next := range t.Grid.Rows {
		if next.Number > t.HeaderRow {
			width = max(width, len(next.Text()))
		}
	}
	header := ""
	if s.station == none {
		s.station, header = width, t.freeStationHeader()
		width++
	}
	tasks := map[int]int{}
	for i, l := range t.lines {
		if l.state != dropped {
			tasks[int(l.row)] = t.taskOf[i]
		}
	}
	for next := range t.Grid.Rows {
		for len(s.Rows) < next.Number {
			s.Rows, s.tasks = append(s.Rows, make([]any, width)), append(s.tasks, none)
		}
		if _, hidden := slices.BinarySearch(t.Grid.Hidden, next.Number); hidden && t.Src.Hidden == "skip" && next.Number > t.HeaderRow {
			continue // the copy hides no rows, so it would count
		}
		row := s.Rows[next.Number-1]
		for column, c := range next.Cells[:len(next.Text())] {
			if column >= len(row) { // a title may be wider than the table
				row = append(row, nil)
			}
			row[column] = copyOf(c)
		}
		if task, isTasks := tasks[next.Number]; isTasks {
			s.tasks[next.Number-1] = task
			t.copyMeaning(s, row, next)
		} else if header != "" && slices.Equal(next.Text(), t.Header) {
			row[s.station] = header
		}
		s.Rows[next.Number-1] = row
	}
	if at := t.At(t.HeaderRow, s.station); t.IsFilter(s.station) {
		s.refusal = fault.Faults{{At: at, Message: "The table's rows are chosen by their station, so a copy with new stations would give other tasks. Choose the rows by another column."}}
	} else if t.Src.Headerless && header != "" {
		s.refusal = fault.Faults{{At: t.Grid.At, Message: "The table has no header, so a new column of stations would not be read. Give it a header."}}
	}
	t.Sheet = s
}

// freeStationHeader avoids the header of a column that is left out.
func (t *taskList) freeStationHeader() string {
	for _, header := range slices.Concat([]string{stationRole}, t.role(stationRole).Spellings[1]) {
		if heading.Index(t.Header, header) < 0 {
			return header
		}
	}
	return stationRole
}

// copyOf keeps as a number only what shows as one, and so not the name 010.
func copyOf(c grid.Cell) any {
	switch {
	case c.Text == "":
		return nil
	case c.Kind == grid.Number && c.Unit != "":
		return c.Text + " " + c.Unit
	case c.Kind == grid.Number && c.Text == strconv.FormatFloat(c.Number, 'f', -1, 64) && !strings.Contains(c.Text, "."):
		return c.Number
	case c.Kind == grid.Uncalculated:
		return nil
	}
	return c.Text
}

// copyMeaning writes out in a task's cells what they owe to their format, or to the name of their file.
func (t *taskList) copyMeaning(s *TaskSheet, row []any, next *grid.Row) {
	for _, role := range []string{t.amount, baseRole, batchRole, factorRole} {
		column := t.column(role)
		if column < 0 {
			continue
		}
		switch c := next.At(column); {
		case c.Kind == grid.Clock:
			row[column] = s.number(t.Seconds(next, column, headed.Unit{})) + " s"
		case c.Kind == grid.Number && c.Unit == "%":
			row[column] = c.Number
		case c.Kind == grid.Number && c.Unit != "":
			row[column] = s.number(c.Number) + " " + c.Unit
		case headed.LooksNumeric(c) && !strings.Contains(c.Text, ":"):
			row[column] = t.Number(next, column)
		}
	}
}
