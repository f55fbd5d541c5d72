package grid

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid/ods"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xlsx"
	"github.com/mmsrun/mmsrun/internal/table/grid/zipped"
)

// File is a text file, or a workbook of sheets.
type File struct {
	path      string
	data      []byte
	hasSheets bool
	sheets    []sheet.Sheet
}

// Open tells the format by the content, since exports are often misnamed. An encoding overrides what
// HTML or XML declares. A text file gets its encoding from the [Dialect].
func Open(path, encoding string) (*File, error) {
	if IsSQLite(path) {
		return nil, unreadableTable(path, fmt.Errorf(`it is an SQLite database; in a table block, write database = "sqlite:%s" and query = "select * from TABLE" in place of file`, filepath.Base(path)))
	}
	data, err := textfile.ReadBytes(path, maxFileSize)
	if err != nil {
		return nil, unreadableTable(path, err)
	}
	return openBytes(path, data, encoding)
}

func openBytes(path string, data []byte, encoding string) (*File, error) {
	f := &File{path: path, data: data, hasSheets: true}
	var err error
	if zipped.Is(data) {
		if f.sheets, err = readZipped(data); err != nil {
			return nil, unreadable(fault.Position{File: path}, err)
		}
	} else if start := strings.TrimSpace(textfile.Peek(data, encoding, peekSize)); markupStart.MatchString(start) || archiveStart.MatchString(start) {
		f.sheets, err = f.readMarkup(start, encoding)
		f.data = nil
	} else {
		f.hasSheets, err = false, refuseOtherFormats(path, data)
	}
	if err != nil {
		return nil, unreadableTable(path, err)
	}
	return f, nil
}

// HasSheets is false for a text file. The tables of a web page are sheets.
func (f *File) HasSheets() bool { return f.hasSheets }

func readZipped(data []byte) ([]sheet.Sheet, error) {
	parts, err := zipped.Open(data)
	switch {
	case err != nil:
		return nil, err
	case ods.Is(parts):
		return ods.Open(parts)
	}
	return xlsx.Open(parts)
}

func unreadableTable(path string, err error) fault.Faults {
	if faults, ok := errors.AsType[fault.Faults](err); ok {
		return faults
	}
	return fault.New(fault.Position{File: path}, "The table cannot be read: %v.", err)
}

func refuseOtherFormats(path string, data []byte) error {
	const mend = "; save it as XLSX or CSV"
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("it is an Excel 97-2003 workbook, or one locked with a password" + mend + ", without a password")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return errors.New("it is compressed with gzip; unpack it first")
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return errors.New("it is a PDF" + mend)
	case strings.EqualFold(filepath.Ext(path), ".xlsx"):
		return errors.New("it is not an XLSX workbook; if it is text, name it .csv")
	}
	return nil
}

// IsSQLite goes by the start of a file.
func IsSQLite(path string) bool { return textfile.BeginsWith(path, "SQLite format 3\x00") }
