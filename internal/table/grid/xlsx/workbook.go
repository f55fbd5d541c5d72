// Package xlsx reads the values of a workbook's cells, each with what its number
// format makes of it.
//
// Workbooks are written with excelize, but not read with it. Its row iterator gives
// only strings, in which a date is a number and an uncalculated formula is a blank
// cell. Its cell getters tell them apart, but first load the whole sheet as a tree
// and fill in every gap in it, so a small file could take gigabytes.
// BenchmarkAgainstExcelize shows what that costs on an ordinary bill.
package xlsx

import (
	"errors"
	"path"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/numfmt"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
	"github.com/mmsrun/mmsrun/internal/table/grid/zipped"
)

type workbook struct {
	parts   zipped.Parts
	sheets  []sheet.Sheet
	strings []string
	// formats is indexed by a cell's style.
	formats  []numfmt.Format
	date1904 bool
	// stale is set if the program that wrote the file left it to Excel to calculate.
	stale bool
}

// Open reads what all sheets share, and lists the sheets of cells. Errors are phrases
// such as "it is damaged".
func Open(parts zipped.Parts) ([]sheet.Sheet, error) {
	w := &workbook{parts: parts}
	root, err := w.relations("")
	if err != nil {
		return nil, err
	}
	main := root.ofType("officeDocument")
	if path.Base(path.Dir(main)) == "word" || path.Ext(main) != ".xml" {
		return nil, errors.New("it is not in the XLSX format, nor in that of OpenDocument; save it as XLSX or CSV")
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
	return w.sheets, w.readStrings(related.ofType("sharedStrings"))
}

// walk passes over what a part offers to programs that know some extension, such as Hancom's.
// The same content follows in plain form, and would count twice.
func (w *workbook) walk(part string, visit func(*xmlwalk.Element) error) error {
	choices := 0
	return w.parts.Walk(part, func(e *xmlwalk.Element) error {
		switch {
		case e.Opens("Choice"):
			choices++
		case e.Closes("Choice"):
			choices--
		case choices == 0:
			return visit(e)
		}
		return nil
	})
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
func (w *workbook) relations(part string) (relations, error) {
	folder, name := path.Split(part)
	list := folder + "_rels/" + name + ".rels"
	if w.parts[list] == nil {
		return nil, nil
	}
	var all relations
	err := w.walk(list, func(e *xmlwalk.Element) error {
		if e.Opens("Relationship") {
			target := e.Attribute("Target")
			if !strings.HasPrefix(target, "/") {
				target = path.Join(folder, target)
			}
			all = append(all, relation{e.Attribute("Id"), path.Base(e.Attribute("Type")), zipped.PartName(target)})
		}
		return nil
	})
	return all, err
}

func (w *workbook) readSheetList(main string, related relations) error {
	parts, seen := map[string]string{}, map[string]bool{}
	for _, r := range related {
		if r.kind == "worksheet" && !seen[r.part] {
			parts[r.id], seen[r.part] = r.part, true
		}
	}
	return w.walk(main, func(e *xmlwalk.Element) error {
		switch {
		case e.Opens("workbookPr") && e.Attribute("date1904") != "":
			w.date1904 = xmlwalk.IsTrue(e.Attribute("date1904"))
		case e.Opens("calcPr"):
			w.stale = xmlwalk.IsTrue(e.Attribute("fullCalcOnLoad"))
		case e.Opens("sheet") && parts[e.Attribute("id")] != "":
			hidden := strings.HasSuffix(strings.ToLower(e.Attribute("state")), "hidden")
			part := parts[e.Attribute("id")]
			read := func(limit int) ([]sheet.Row, error) { return w.readRows(part, limit) }
			w.sheets = append(w.sheets, sheet.Sheet{Name: unescape(e.Attribute("name")), Hidden: hidden, Read: read})
			delete(parts, e.Attribute("id"))
		}
		return nil
	})
}

func (w *workbook) readStrings(part string) error {
	if w.parts[part] == nil {
		return nil
	}
	var text richText
	return w.walk(part, func(e *xmlwalk.Element) error {
		if text.take(e); e.Closes("si") {
			w.strings = append(w.strings, text.finish())
		}
		return nil
	})
}
