package xml2003

import (
	"fmt"

	"github.com/mmsrun/mmsrun/internal/table/grid/numfmt"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// The limits are above Excel's own.
const (
	maxStyles = 1 << 16
	maxCodes  = 5000
)

// styles keeps the number format of each style.
type styles struct {
	formats, byCode map[string]numfmt.Format
	// current is the style being defined.
	current string
	count   int
}

func (s *styles) take(e *xmlwalk.Element) error {
	switch {
	case e.Opens("Style"):
		if s.count++; s.count > maxStyles {
			return fmt.Errorf("it has more than the limit of %d styles; save the table as CSV", maxStyles)
		}
		if s.formats == nil {
			s.formats, s.byCode = map[string]numfmt.Format{}, map[string]numfmt.Format{}
		}
		s.current = e.Attribute("ID")
		s.formats[s.current] = s.formats[e.Attribute("Parent")]
	case e.Opens("NumberFormat") && s.current != "":
		code := e.Attribute("Format")
		if _, known := s.byCode[code]; !known {
			s.byCode[code] = parseFormat(code)
		}
		if len(s.byCode) > maxCodes {
			return fmt.Errorf("it has more than the limit of %d number formats; save the table as CSV", maxCodes)
		}
		s.formats[s.current], s.current = s.byCode[code], ""
	}
	return nil
}

func (s *styles) formatOf(style string) numfmt.Format { return s.formats[style] }

// parseFormat knows the names that stand for codes. As codes, most would be dates.
func parseFormat(code string) numfmt.Format {
	switch code {
	case "General Date", "Long Date", "Medium Date", "Short Date":
		code = "yyyy-mm-dd"
	case "Long Time":
		code = "h:mm:ss"
	case "Medium Time", "Short Time":
		code = "h:mm"
	case "Percent":
		return numfmt.Percentage()
	case "General Number", "Currency", "Euro Currency", "Fixed", "Standard", "Scientific", "Yes/No", "True/False", "On/Off":
		code = "General"
	}
	return numfmt.Parse(code)
}
