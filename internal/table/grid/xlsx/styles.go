package xlsx

import (
	"cmp"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/table/grid/numfmt"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

func (w *workbook) readFormats(part string) error {
	if w.parts[part] == nil {
		return nil
	}
	custom := map[string]numfmt.Format{}
	section := ""
	return w.walk(part, func(e *xmlwalk.Element) error {
		switch {
		case e.Opens("numFmts"), e.Opens("cellXfs"):
			section = e.Name
		case e.Closes(section):
			section = ""
		case section == "numFmts" && e.Opens("numFmt"):
			custom[e.Attribute("numFmtId")] = numfmt.Parse(e.Attribute("formatCode"))
		case section == "cellXfs" && e.Opens("xf"):
			f, ok := custom[e.Attribute("numFmtId")]
			if !ok {
				f = numfmt.BuiltIn(e.Attribute("numFmtId"))
			}
			w.formats = append(w.formats, f)
		}
		return nil
	})
}

func (w *workbook) formatOf(style string) numfmt.Format {
	if index, err := strconv.Atoi(cmp.Or(style, "0")); err == nil && index >= 0 && index < len(w.formats) {
		return w.formats[index]
	}
	return numfmt.Format{}
}
