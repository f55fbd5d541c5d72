package grid

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/grid/ods"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/webpage"
	"github.com/mmsrun/mmsrun/internal/table/grid/xml2003"
)

// peekSize is how much of a file is looked at to tell its format and its encoding.
const peekSize = 64 << 10

var (
	archiveStart = regexp.MustCompile(`(?i)^([\w-]+:.*\n([ \t].*\n)*)*mime-version:`)
	// A name in a text file may start with a tag too, so most tags count only if a table follows.
	markupStart = regexp.MustCompile(`(?is)^<(\?xml|!doctype|!--|html|table|(head|body|meta|style|script)[\s>]|(\w+:)?workbook\s|office:document\s|.*<table.*<t[rdh])`)
	rootElement = regexp.MustCompile(`(?s)^(?:\s|<\?.*?\?>|<!--.*?-->|<![^-][^>]*>)*<(?:[\w.-]+:)?([\w.-]+)`)
	declaration = regexp.MustCompile(`(?i)<(?:\?xml\s[^>]*encoding|meta\s[^>]*charset)\s*=\s*["']?([\w:.-]+)`)
)

// readMarkup reads a file that has the start of HTML, XML or a web archive.
func (f *File) readMarkup(start, encoding string) (_ []sheet.Sheet, err error) {
	tooLarge := fmt.Errorf("it is larger than the limit of %d MiB for HTML and XML; save the table as CSV", sheet.MaxDocumentSize>>20)
	if len(f.data) > sheet.MaxDocumentSize {
		return nil, tooLarge
	}
	pages := []webpage.Page{{Data: f.data}}
	if archiveStart.MatchString(start) {
		if pages, err = webpage.Unpack(textfile.Reader(bytes.NewReader(bytes.TrimLeft(f.data, " \t\r\n")), "")); err != nil {
			return nil, err
		}
	}
	texts, size := make([]string, len(pages)), 0
	for i, page := range pages {
		if texts[i], err = textfile.Decode(page.Data, cmp.Or(encoding, declaredEncoding(page))); err != nil {
			return nil, f.undecodable(err)
		}
		if size += len(texts[i]); size > sheet.MaxDocumentSize {
			return nil, tooLarge
		}
	}
	switch firstGroup(rootElement, start) {
	case "Workbook":
		return xml2003.Open(texts[0])
	case "document", "document-content":
		return ods.OpenFlat(texts[0])
	}
	return webpage.Open(texts...)
}

// declaredEncoding is empty for valid UTF-8, since a declaration often outlives a conversion.
func declaredEncoding(page webpage.Page) string {
	name := cmp.Or(firstGroup(declaration, textfile.Peek(page.Data, "", peekSize)), page.Charset)
	if utf8.Valid(page.Data) || !textfile.IsCodePage(name) {
		return ""
	}
	return name
}

func firstGroup(pattern *regexp.Regexp, text string) string {
	if groups := pattern.FindStringSubmatch(text); groups != nil {
		return groups[1]
	}
	return ""
}
