package webpage

import (
	"bufio"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/textproto"
	"strings"
)

// The limits on an archive.
const (
	maxParts = 10_000
	// maxLineSize also limits the whole of the first header.
	maxLineSize = 64 << 10
)

// Page is the undecoded HTML of one part of an archive.
type Page struct {
	Data []byte
	// Charset is what the archive declares for it, if anything.
	Charset string
}

// Unpack returns the pages of an MHTML archive, which Excel calls a single file web page.
func Unpack(archive io.Reader) ([]Page, error) {
	pages, err := unpack(archive)
	if err != nil {
		return nil, fmt.Errorf("its web archive cannot be unpacked: %w; export it again, or save it as XLSX or CSV", err)
	}
	return pages, nil
}

func unpack(archive io.Reader) ([]Page, error) {
	start := bufio.NewReader(io.LimitReader(archive, maxLineSize))
	header, err := textproto.NewReader(start).ReadMIMEHeader()
	if err != nil {
		return nil, errors.New("its header is damaged")
	}
	body := io.MultiReader(start, archive)
	_, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if parameters["boundary"] == "" {
		return appendPage(nil, header, body)
	}
	var pages []Page
	parts := multipart.NewReader(body, parameters["boundary"])
	for range maxParts + 1 {
		part, err := parts.NextRawPart()
		if errors.Is(err, io.EOF) {
			return pages, nil
		} else if err != nil {
			return nil, errors.New("a part is damaged")
		}
		if pages, err = appendPage(pages, part.Header, part); err != nil {
			return nil, err
		}
	}
	return nil, fmt.Errorf("it has more than the limit of %d parts", maxParts)
}

// appendPage passes over pictures and style sheets.
func appendPage(pages []Page, header textproto.MIMEHeader, body io.Reader) ([]Page, error) {
	kind, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if !strings.Contains(kind, "html") {
		return pages, nil
	}
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "quoted-printable":
		// The reader takes no line longer than its buffer, and exports do not all wrap theirs.
		body = quotedprintable.NewReader(bufio.NewReaderSize(body, maxLineSize))
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	data, err := io.ReadAll(body)
	return append(pages, Page{data, parameters["charset"]}), err
}
