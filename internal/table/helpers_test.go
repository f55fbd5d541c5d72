package table

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

func textFile(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// formatted is a cell with a number format, and calculation is one with a formula but no value.
type (
	formatted struct {
		value  any
		format string
	}
	calculation string
)

type testSheet struct {
	name string
	rows [][]any
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbookFile has excelize write the sheets, so that our reader meets another's work.
func workbookFile(t testing.TB, sheets ...testSheet) string {
	t.Helper()
	book := excelize.NewFile()
	check(t, book.SetSheetName("Sheet1", sheets[0].name))
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet.name)
		check(t, err)
		for y, values := range sheet.rows {
			for x, value := range values {
				setCell(t, book, sheet.name, fmt.Sprint(fault.ColumnLetters(x), y+1), value)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "t.xlsx")
	check(t, errors.Join(book.SaveAs(path), book.Close()))
	return path
}

func setCell(t testing.TB, book *excelize.File, sheet, at string, value any) {
	switch v := value.(type) {
	case formatted:
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &v.format})
		check(t, errors.Join(err, book.SetCellValue(sheet, at, v.value), book.SetCellStyle(sheet, at, at, style)))
	case calculation:
		check(t, book.SetCellFormula(sheet, at, string(v)))
	default:
		check(t, book.SetCellValue(sheet, at, v))
	}
}

func sheetFile(t testing.TB, rows ...[]any) string { return workbookFile(t, testSheet{"Data", rows}) }

// show reads a table of any kind, and writes all that it holds on one line.
func show(kind string, src headed.Source) (content string, err error) {
	if kind == "plan" {
		return showPlan(ReadPlan(src))
	}
	switch c, err := Read(kind, src); {
	case err != nil:
		return "", err
	case c.Matrix != nil:
		return showMatrix(c.Matrix), nil
	case c.Supply != nil:
		return showSupply(c.Supply), nil
	case c.Demands != nil:
		return showDemands(c.Demands), nil
	default:
		return showList(c.List), nil
	}
}

func showMatrix(m *matrix.Matrix) string {
	var rows []string
	for i, product := range m.Products {
		line := product.Text + ":"
		for _, use := range m.Rows[i] {
			line += fmt.Sprintf(" %s=%v", m.Items[use.Part].Text, use.Quantity)
		}
		for _, l := range m.Lines {
			if l.Product == i && l.Condition >= 0 {
				line += fmt.Sprintf(" %s=%v if %s", m.Items[l.Part].Text, l.Quantity, m.Conditions[l.Condition].Text)
			}
		}
		rows = append(rows, line)
	}
	return strings.Join(rows, "; ")
}

func showSupply(s *Supply) string {
	return strings.Join(lists.Map(s.Deliveries, func(d Delivery) string {
		line := fmt.Sprint(d.Part.Text, "=", d.Quantity, d.Unit.Name)
		if d.Time.Text != "" {
			line += " at " + d.Time.Text
		}
		if d.Expires.Text != "" {
			line += " until " + d.Expires.Text
		}
		return line
	}), "; ")
}

func showDemands(d *Demands) string {
	var rows []string
	for i, demand := range d.Names {
		line := demand.Text + ":"
		for product, units := range d.Units[i] {
			line += fmt.Sprintf(" %s=%d", d.Products[product].Text, units)
		}
		rows = append(rows, line)
	}
	return strings.Join(rows, "; ")
}

func showList(l *List) string {
	var rows []string
	for _, entry := range l.Entries {
		line := strings.TrimPrefix(entry.Order+"/"+entry.Product, "/")
		if entry.Units != 1 {
			line += fmt.Sprint(" x", entry.Units)
		}
		for i, value := range entry.Values {
			line += fmt.Sprintf(" %s=%s", heading.Fold(l.Attributes[i].Text), value)
		}
		rows = append(rows, line)
	}
	return strings.Join(rows, "; ")
}

func showPlan(p *Plan, err error) (string, error) {
	if err != nil {
		return "", err
	}
	var rows []string
	for _, s := range p.Sequences {
		rows = append(rows, strings.TrimPrefix(s.Demand+": ", ": ")+strings.Join(s.Names(true), "|"))
	}
	return strings.Join(rows, "; "), nil
}

// reading is what should come of a file.
type reading struct {
	kind string
	// text is the file's content, unless rows makes a workbook of it.
	text string
	rows [][]any
	src  headed.Source
	// want is what show gives. fault is words that the message must hold.
	want  string
	fault []string
}

func (c reading) run(t *testing.T) {
	t.Helper()
	switch {
	case c.rows != nil:
		c.src.Path = sheetFile(t, c.rows...)
	case c.src.Path == "":
		c.src.Path = textFile(t, c.text)
	}
	got, err := show(c.kind, c.src)
	if got != c.want || (err != nil) != (c.fault != nil) {
		t.Fatalf("got  %q\nwant %q\nerror: %v", got, c.want, err)
	}
	for _, word := range c.fault {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("the error lacks %q: %v", word, err)
		}
	}
}

func runAll(t *testing.T, cases map[string]reading) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, c.run)
	}
}

func words(all ...string) []string { return all }
