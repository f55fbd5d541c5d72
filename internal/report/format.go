package report

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/atomicfile"
	"github.com/mmsrun/mmsrun/internal/report/workbook"
)

// Format is a kind of output, named by its file extension.
type Format string

// The formats.
const (
	JSON Format = "json" // every result, and all that the other formats need
	CSV  Format = "csv"  // the recommended sequences, a row a unit
	XLSX Format = "xlsx" // the same rows, the comparison, broken rules and supply
	HTML Format = "html" // one page for people
)

// FormatOf returns the format that a file's extension asks for.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case JSON, CSV, XLSX, HTML:
		return format, nil
	}
	return "", fmt.Errorf("cannot tell what to write to %s: end its name with .json, .csv, .xlsx or .html", path)
}

// Holds reports an error if plans of so many units in all do not fit the format.
// Call it before solving.
func (f Format) Holds(units int) error {
	if f == XLSX && units > workbook.MaxRows {
		return fmt.Errorf("the plan has %d units, and an Excel sheet holds %d: write a .csv instead", units, workbook.MaxRows)
	}
	return nil
}

// Write writes the document in a format.
func (d *Document) Write(w io.Writer, format Format) error {
	if format != CSV && d.analyse != nil {
		d.analyse()
	}
	switch format {
	case JSON:
		return writeJSON(w, d)
	case CSV:
		return writeCSV(w, d)
	case XLSX:
		return writeXLSX(w, d)
	case HTML:
		return writeHTML(w, d)
	}
	return fmt.Errorf("there is no format %q", format)
}

// WriteFile writes the format that the file's extension asks for. A failure leaves the old file whole.
func (d *Document) WriteFile(path string) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return d.Write(w, format) })
}
