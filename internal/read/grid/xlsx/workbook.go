// Package xlsx reads the values of a workbook's cells, each with what its number
// format makes of it.
//
// Workbooks are written with excelize, but not read with it. Its row iterator gives
// only strings, in which a date is a number and an uncalculated formula is a blank
// cell. Its cell getters tell them apart, but first load the whole sheet as a tree
// and fill in every gap in it, so a small file could take gigabytes.
package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"strings"
)

// The limits on a workbook. The first three are checked before anything is unpacked.
const (
	maxParts    = 10_000
	maxUnpacked = 512 << 20
	// maxRatio applies to what unpacks to more than smallPart. Real sheets reach about 30.
	maxRatio  = 200
	smallPart = 8 << 20
	// maxCells counts the blank cells to the left of a filled one too.
	maxCells = 20_000_000
	// The format's own limits.
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Workbook is an opened XLSX file.
type Workbook struct {
	parts   map[string]*zip.File
	sheets  []sheet
	strings []string
	// formats is indexed by a cell's style.
	formats  []format
	date1904 bool
	// stale is set if the program that wrote the file left it to Excel to calculate.
	stale bool
}

type sheet struct {
	name, part string
	hidden     bool
}

// Is reports whether data is a zip archive, as a workbook is.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Open reads what all sheets share. Errors are phrases such as "it is damaged".
func Open(data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errors.New("it is damaged or cut short")
	}
	if err := checkSize(archive.File, len(data)); err != nil {
		return nil, err
	}
	w := &Workbook{parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		w.parts[partName(file.Name)] = file
	}
	root, err := w.relations("")
	if err != nil {
		return nil, err
	}
	main := root.ofType("officeDocument")
	if path.Base(path.Dir(main)) == "word" || path.Ext(main) != ".xml" {
		return nil, errors.New("it is not in the XLSX format; save it as XLSX or CSV")
	}
	related, err := w.relations(main)
	if err != nil {
		return nil, err
	}
	if err := w.readSheetList(main, related); err != nil {
		return nil, err
	}
	if err := w.readFormats(related.ofType("styles")); err != nil {
		return nil, err
	}
	return w, w.readStrings(related.ofType("sharedStrings"))
}

// checkSize can trust the stated sizes: archive/zip refuses to unpack more.
func checkSize(files []*zip.File, packed int) error {
	if len(files) > maxParts {
		return fmt.Errorf("it has more than the limit of %d parts", maxParts)
	}
	var total uint64
	for _, file := range files {
		if total += min(file.UncompressedSize64, maxUnpacked+1); total > maxUnpacked {
			return fmt.Errorf("it unpacks to more than the limit of %d MiB; save the table as CSV", maxUnpacked>>20)
		}
	}
	if total > smallPart && total > maxRatio*uint64(packed) {
		return fmt.Errorf("it unpacks to %d times its size, and the limit is %d", total/uint64(packed), maxRatio)
	}
	return nil
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// Sheets lists the sheets of cells, hidden ones too.
func (w *Workbook) Sheets() []string {
	names := make([]string, len(w.sheets))
	for i, s := range w.sheets {
		names[i] = s.name
	}
	return names
}

// SheetsInUse lists the sheets that are neither hidden nor empty.
func (w *Workbook) SheetsInUse() ([]string, error) {
	var names []string
	for _, s := range w.sheets {
		if s.hidden {
			continue
		}
		rows, err := w.readRows(s, 1)
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 {
			names = append(names, s.name)
		}
	}
	return names, nil
}

type relation struct{ id, kind, part string }

type relations []relation

func (all relations) ofType(kind string) string {
	for _, r := range all {
		if r.kind == kind {
			return r.part
		}
	}
	return ""
}

// relations lists the parts that a part refers to. The package itself is the part "".
func (w *Workbook) relations(part string) (relations, error) {
	folder, name := path.Split(part)
	list := folder + "_rels/" + name + ".rels"
	if w.parts[list] == nil {
		return nil, nil
	}
	var all relations
	err := w.walk(list, func(e *element) error {
		if e.opens("Relationship") {
			target := e.attribute("Target")
			if !strings.HasPrefix(target, "/") {
				target = path.Join(folder, target)
			}
			all = append(all, relation{e.attribute("Id"), path.Base(e.attribute("Type")), partName(target)})
		}
		return nil
	})
	return all, err
}

func (w *Workbook) readSheetList(main string, related relations) error {
	parts, seen := map[string]string{}, map[string]bool{}
	for _, r := range related {
		if r.kind == "worksheet" && !seen[r.part] {
			parts[r.id], seen[r.part] = r.part, true
		}
	}
	return w.walk(main, func(e *element) error {
		switch {
		case e.opens("workbookPr") && e.attribute("date1904") != "":
			w.date1904 = isTrue(e.attribute("date1904"))
		case e.opens("calcPr"):
			w.stale = isTrue(e.attribute("fullCalcOnLoad"))
		case e.opens("sheet") && parts[e.attribute("id")] != "":
			hidden := strings.HasSuffix(strings.ToLower(e.attribute("state")), "hidden")
			w.sheets = append(w.sheets, sheet{unescape(e.attribute("name")), parts[e.attribute("id")], hidden})
			delete(parts, e.attribute("id"))
		}
		return nil
	})
}

func (w *Workbook) readStrings(part string) error {
	if w.parts[part] == nil {
		return nil
	}
	var text richText
	return w.walk(part, func(e *element) error {
		if text.take(e); e.closes("si") {
			w.strings = append(w.strings, text.finish())
		}
		return nil
	})
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }
