// Package output picks the writer for a format or a file.
package output

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/csvfile"
	"github.com/mmsrun/mmsrun/internal/report/page"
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

// Holds reports an error if a plan for the cases, of so many units in all, would not fit the format.
// Call it before solving.
func (f Format) Holds(cases []runner.Case, units int) error {
	if f == XLSX {
		return workbook.Holds(cases, units)
	}
	return nil
}

// Write writes the document in a format.
func Write(w io.Writer, d *report.Document, format Format) error {
	if format != CSV {
		d.Analyse()
	}
	switch format {
	case JSON:
		return d.WriteJSON(w)
	case CSV:
		return csvfile.Write(w, d)
	case XLSX:
		return workbook.Write(w, d)
	case HTML:
		return page.Write(w, d)
	}
	return fmt.Errorf("there is no format %q", format)
}

// WriteFile writes the format that the file's extension asks for. A failure leaves the old file whole.
func WriteFile(path string, d *report.Document) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	isPipe := err == nil && !info.Mode().IsRegular()
	return atomicfile.Write(path, func(w io.Writer) error {
		if isPipe {
			return Write(w, d, format)
		}
		return Fill(w, d, format)
	})
}

// Fill is [Write] for a file, which a spreadsheet may open.
func Fill(w io.Writer, d *report.Document, format Format) error {
	if format == CSV {
		return csvfile.WriteMarked(w, d)
	}
	return Write(w, d, format)
}
