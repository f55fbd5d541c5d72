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
	"github.com/mmsrun/mmsrun/internal/base/lists"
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
	// Rows are those of the file from its first, and equally long. A cell is a string, a float64 or nil.
	Rows [][]any

	// tasks stands beside Rows, with -1 for a row that is no task's.
	tasks []int
	// station, time and product are columns, and filters are those by which rows are chosen.
	station, time, product int
	filters                []int
	separator              byte
	decimal                string
	// marked asks for a byte-order mark, which overrides the setting encoding.
	marked bool
	// refusal is set if the settings would not read the new stations.
	refusal error
}

// WithStations returns a copy that has each task at one of a line's stations.
// With alongLine its rows go by their stations, and a station without a task gets a row too.
func (s *TaskSheet) WithStations(stations []string, byTask []int, alongLine bool) (*TaskSheet, error) {
	moved := *s
	moved.Rows = slices.Clone(s.Rows)
	var places []int
	byStation := make([][][]any, len(stations))
	for i, task := range s.tasks {
		if task != none {
			moved.Rows[i] = slices.Clone(s.Rows[i])
			moved.Rows[i][s.station] = stations[byTask[task]]
			places, byStation[byTask[task]] = append(places, i), append(byStation[byTask[task]], moved.Rows[i])
		}
	}
	if !alongLine {
		return &moved, s.refusal
	}
	for l, rows := range byStation {
		if rows == nil {
			row := make([]any, len(s.Rows[0]))
			for _, column := range s.filters {
				row[column] = s.Rows[places[0]][column]
			}
			row[s.station], row[s.time] = stations[l], 0.0
			byStation[l] = [][]any{row}
		}
	}
	rows := slices.Concat(byStation...)
	if s.product != none && rows[0][s.product] != nil { // a blank below it could pass for the same product
		for _, row := range rows {
			row[s.product] = cmp.Or(row[s.product], any("*"))
		}
	}
	for k, i := range places {
		moved.Rows[i] = rows[k]
	}
	moved.Rows = slices.Insert(moved.Rows, places[len(places)-1]+1, rows[len(places):]...)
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
	content := textfile.Marked(text.Bytes())
	if s.marked {
		content = append([]byte("\ufeff"), text.Bytes()...)
	}
	_, err := w.Write(content)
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
	s := &TaskSheet{Name: cmp.Or(t.Src.Sheet, t.Grid.At.Sheet, "tasks"), station: t.column(stationRole), separator: ',', decimal: t.DecimalMark(), marked: t.Src.Encoding != ""}
	if t.Src.Separator != "" {
		s.separator = grid.SeparatorNamed(t.Src.Separator)
	} else if t.Grid.Lines != nil {
		s.separator = t.Grid.Separator
	}
	t.namesUnit = headed.UnitAmong(t.Src.Title()).Known() || headed.UnitAmong(t.Grid.At.Sheet).Known()
	width, header := 0, ""
	for next := range t.Grid.Rows {
		width = max(width, len(next.Text()))
	}
	if s.station == none {
		s.station, header, width = width, t.freeStationHeader(), width+1
	}
	s.time, s.product = t.column(t.amount), t.column("product")
	s.filters = slices.DeleteFunc(lists.Indexes(width), func(column int) bool { return column == t.column(t.item) || !t.IsFilter(column) })
	tasks := map[int]int{}
	for i, l := range t.lines {
		if t.taskOf[i] != none { // even a repeat that is left out must agree on the station
			tasks[int(l.row)] = t.taskOf[i]
		}
	}
	for next := range t.Grid.Rows {
		for next.Number <= t.HeaderRow && len(s.Rows) < next.Number-1 { // header_row counts blank rows too
			s.Rows, s.tasks = append(s.Rows, make([]any, width)), append(s.tasks, none)
		}
		if _, hidden := slices.BinarySearch(t.Grid.Hidden, next.Number); hidden && t.Src.Hidden == "skip" && next.Number > t.HeaderRow {
			continue // the copy hides no rows, so it would count
		}
		if _, isEmpty := t.empties[next.Number]; isEmpty {
			continue
		}
		row := make([]any, width)
		for column := range row {
			row[column] = copyOf(next.At(column))
		}
		task, isTasks := tasks[next.Number]
		if isTasks {
			t.copyMeaning(s, row, next)
		} else if task = none; header != "" && slices.Equal(next.Text(), t.Header) {
			row[s.station] = header
		}
		s.Rows, s.tasks = append(s.Rows, row), append(s.tasks, task)
	}
	if t.IsFilter(s.station) {
		s.refusal = fault.Faults{{At: t.At(t.HeaderRow, s.station), Message: "The table's rows are chosen by their station, so a copy with new stations would give other tasks. Choose the rows by another column."}}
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

// copyOf keeps as a number only what reads the same as one, and so neither the name 010 nor the list 3.5.
func copyOf(c grid.Cell) any {
	switch {
	case c.Text == "" || c.Kind == grid.Uncalculated:
		return nil
	case c.Kind == grid.Number && c.Text == strconv.FormatFloat(c.Number, 'f', 0, 64):
		return c.Number
	}
	return c.Text
}

// copyMeaning writes out in a task's cells what they owe to their format, or to the name of their file.
func (t *taskList) copyMeaning(s *TaskSheet, row []any, next *grid.Row) {
	copyNumber := func(column int) {
		if column >= 0 && headed.LooksNumeric(next.At(column)) && next.At(column).Kind != grid.Clock && !strings.Contains(next.TextAt(column), ":") {
			row[column] = t.Number(next, column)
		}
	}
	for _, role := range []string{baseRole, batchRole, factorRole} {
		copyNumber(t.column(role))
	}
	for _, times := range t.timeColumns() {
		copyNumber(times.column)
		c, stated := next.At(times.column), cmp.Or(t.UnitOfRow(next, t.column(unitRole)), times.unit)
		_, isPlain := row[times.column].(float64)
		isInName := !stated.Known() && t.Src.TimeUnit == "" && t.namesUnit
		if c.Kind == grid.Clock || isPlain && (c.Unit != "" || isInName) {
			row[times.column] = s.number(t.Seconds(next, times.column, stated)) + " s"
		}
	}
}
