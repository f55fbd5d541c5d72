package grid

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid/xlsx"
)

// File is a text file, or a workbook of sheets.
type File struct {
	path string
	data []byte
	// book is nil for a text file.
	book *xlsx.Workbook
}

// Open tells the format by the content, since exports are often misnamed.
func Open(path string) (*File, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	f := &File{path: path, data: data}
	if xlsx.Is(data) {
		if f.book, err = xlsx.Open(data); err != nil {
			return nil, unreadable(fault.Position{File: path}, err)
		}
	}
	return f, nil
}

// HasSheets is false for a text file.
func (f *File) HasSheets() bool { return f.book != nil }

func readFile(path string) ([]byte, error) {
	data, err := textfile.ReadBytes(path, maxFileSize)
	if err == nil {
		err = refuseOtherFormats(path, data)
	}
	if err != nil {
		return nil, fault.Faults{{At: fault.Position{File: path}, Message: fmt.Sprintf("The table cannot be read: %v.", err)}}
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
