package grid

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/read/grid/ods"
	"github.com/mmsrun/mmsrun/internal/read/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/read/grid/webpage"
	"github.com/mmsrun/mmsrun/internal/read/grid/xml2003"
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

// markupReader returns what reads the file if it is HTML or XML, and else nil.
func (f *File) markupReader() func(encoding string) ([]sheet.Sheet, error) {
	start := strings.TrimSpace(textfile.Peek(f.data, peekSize))
	read := func(text string) ([]sheet.Sheet, error) { return webpage.Open(text) }
	switch root := firstGroup(rootElement, start); {
	case archiveStart.MatchString(start):
		return f.readArchive
	case !markupStart.MatchString(start):
		return nil
	case root == "Workbook":
		read = xml2003.Open
	case root == "document", root == "document-content":
		read = ods.OpenFlat
	}
	return func(encoding string) ([]sheet.Sheet, error) {
		text, err := f.decodeMarkup(webpage.Page{Data: f.data}, encoding)
		if err != nil {
			return nil, err
		}
		return read(text)
	}
}

func (f *File) readMarkup(read func(encoding string) ([]sheet.Sheet, error), encoding string) ([]sheet.Sheet, error) {
	if len(f.data) > sheet.MaxDocumentSize || textfile.MostDecoded(f.data) > sheet.MaxDocumentSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB for HTML and XML; save the table as CSV", sheet.MaxDocumentSize>>20)
	}
	return read(encoding)
}

func (f *File) readArchive(encoding string) ([]sheet.Sheet, error) {
	archive, _ := textfile.MarkedReader(bytes.NewReader(bytes.TrimLeft(f.data, " \t\r\n")))
	pages, err := webpage.Unpack(archive)
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(pages))
	for i, page := range pages {
		if texts[i], err = f.decodeMarkup(page, encoding); err != nil {
			return nil, err
		}
	}
	return webpage.Open(texts...)
}

func (f *File) decodeMarkup(page webpage.Page, encoding string) (string, error) {
	declared := ""
	if !utf8.Valid(page.Data) {
		declared = cmp.Or(firstGroup(declaration, textfile.Peek(page.Data, peekSize)), page.Charset)
	}
	decoded, err := textfile.DecodeDeclared(page.Data, encoding, declared)
	if err != nil {
		return "", f.undecodable(err)
	}
	if f.warnings == nil {
		f.warnings = f.guessWarnings(decoded)
	}
	return decoded.Content, nil
}

func firstGroup(pattern *regexp.Regexp, text string) string {
	if groups := pattern.FindStringSubmatch(text); groups != nil {
		return groups[1]
	}
	return ""
}
