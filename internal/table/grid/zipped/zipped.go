// Package zipped opens the zip archive of a workbook, if it unpacks within the limits.
package zipped

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// The limits, which are checked before anything is unpacked.
const (
	maxParts    = 10_000
	maxUnpacked = 512 << 20
	// maxRatio applies to what unpacks to more than smallPart. Real sheets reach about 30.
	maxRatio  = 200
	smallPart = 8 << 20
)

// Parts holds an archive's files by their [PartName].
type Parts map[string]*zip.File

// Is reports whether data is a zip archive.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Open lists the parts. Errors are phrases such as "it is damaged".
func Open(data []byte) (Parts, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errors.New("it is damaged or cut short")
	}
	if err := checkSize(archive.File, len(data)); err != nil {
		return nil, err
	}
	parts := Parts{}
	for _, file := range archive.File {
		parts[PartName(file.Name)] = file
	}
	return parts, nil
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

// PartName is a path in the archive, whatever its letter case and its slashes.
func PartName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// Walk streams a part that is XML.
func (p Parts) Walk(part string, visit func(*xmlwalk.Element) error) error {
	what := fmt.Sprintf("its part %q", part)
	if p[part] == nil {
		return fmt.Errorf("%s is missing", what)
	}
	content, err := p[part].Open()
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", what, err)
	}
	defer content.Close() //nolint:errcheck // only read
	return xmlwalk.Bytes(what, content, visit)
}

// Count says about how often a text stands in a part, and never too often. It stops at a limit, and gives 0
// for a part that is too small to reach it. It is many times faster than parsing.
func (p Parts) Count(part, text string, limit int) (count int) {
	if p[part] == nil || p[part].UncompressedSize64 < uint64(limit*len(text)) {
		return 0
	}
	content, err := p[part].Open()
	if err != nil {
		return 0 // reading the part will say why
	}
	defer content.Close() //nolint:errcheck // only read
	buffer := make([]byte, 1<<20)
	for err == nil && count < limit {
		var size int
		size, err = io.ReadFull(content, buffer)
		count += bytes.Count(buffer[:size], []byte(text))
	}
	return count
}
