package table

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/formula"
	"github.com/mmsrun/mmsrun/internal/textfile"
	"github.com/mmsrun/mmsrun/internal/xlsx"
)

// The limits on a table. Package xlsx has more for a workbook.
const (
	maxFileSize = 1 << 30
	maxColumns  = 200_000
	maxNameSize = 32_767
	// maxCells is for the tables in which a blank cell takes memory: demands and lists.
	maxCells = 100_000_000
)

// cell is a value of either format. In a text file every cell is of kind Text.
type cell = xlsx.Value

// row is a row that has something in it. Its cells are trimmed and unguarded.
type row struct {
	number int
	cells  []cell
	// broken says why the file cannot be read on from this row, if it cannot.
	broken string
}

// at gives a blank cell beyond the row's end.
func (r *row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

// textAt is empty only for a blank cell.
func (r *row) textAt(column int) string {
	if column < len(r.cells) {
		return r.cells[column].Text
	}
	return ""
}

// text returns the row's cells without the blank ones at its end.
func (r *row) text() []string {
	texts := make([]string, len(r.cells))
	for i, c := range r.cells {
		texts[i] = c.Text
	}
	for len(texts) > 0 && texts[len(texts)-1] == "" {
		texts = texts[:len(texts)-1]
	}
	return texts
}

func (r *row) filled() int {
	count := 0
	for _, c := range r.cells {
		if !blank(c) {
			count++
		}
	}
	return count
}

func blank(c cell) bool { return c.Text == "" && c.Kind == xlsx.Text }

// grid is a table as rows of cells, whatever its format.
type grid struct {
	// at names the file and the sheet.
	at Position
	// rows may be ranged over again and again. It reuses the row that it yields.
	rows iter.Seq[*row]
	// separator is 0 for a sheet.
	separator byte
	// lines is a text file with each line as one cell. It is nil for a sheet.
	lines iter.Seq[*row]
	// pieces gives a text file's rows in stretches that can be read side by side.
	pieces   func() []iter.Seq[*row]
	warnings Faults
}

// headSize is the number of rows among which the header is looked for.
const headSize = 60

// head returns copies of the first rows.
func head(rows iter.Seq[*row], headerRow int) []*row {
	var first []*row
	for r := range rows {
		if r.number < headerRow {
			continue
		}
		if first = append(first, &row{r.number, slices.Clone(r.cells), r.broken}); len(first) == headSize {
			break
		}
	}
	return first
}

// openGrid tells the format by the content, since exports are often misnamed.
func openGrid(src Source, k *kind) (*grid, error) {
	data, err := readFile(src.Path)
	if err != nil {
		return nil, err
	}
	if xlsx.Is(data) {
		return openSheet(data, src, k)
	}
	return openText(data, src, k)
}

func readFile(path string) ([]byte, error) {
	data, err := textfile.ReadBytes(path, maxFileSize)
	if err == nil {
		err = refuseOtherFormats(path, data)
	}
	if err != nil {
		return nil, Faults{{At: Position{File: path}, Message: fmt.Sprintf("The table cannot be read: %v.", err)}}
	}
	return data, nil
}

func refuseOtherFormats(path string, data []byte) error {
	const mend = "; save it as XLSX or CSV"
	start := bytes.ToLower(bytes.TrimLeft(data[:min(len(data), 64)], "\ufeff \t\r\n"))
	for _, markup := range []string{"<?xml", "<html", "<!doctype", "<table", "mime-version:"} {
		if bytes.HasPrefix(start, []byte(markup)) {
			return errors.New("it is a web page or an XML file" + mend)
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("it is an Excel 97-2003 workbook, or one locked with a password" + mend + ", without a password")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return errors.New("it is compressed with gzip; unpack it first")
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return errors.New("it is a PDF" + mend)
	case strings.EqualFold(filepath.Ext(path), ".xlsx") && !xlsx.Is(data):
		return errors.New("it is not an XLSX workbook; if it is text, name it .csv")
	}
	return nil
}

// tidy takes off what is not part of a cell's value: padding, our formula guard, and
// the ="007" with which exports make Excel keep leading zeros.
func tidy(text string) string {
	if exact := formula.Unescape(text); exact != text {
		return exact
	}
	text = strings.TrimFunc(text, formula.IsPadding)
	if inner, ok := strings.CutPrefix(text, `="`); ok && inner != "" && strings.IndexByte(inner, '"') == len(inner)-1 {
		return inner[:len(inner)-1]
	}
	return formula.Unescape(text)
}
