package sheets

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/internal/base/words"
)

// XML cannot hold control characters, so XLSX writes ESC as _x001B_. Excelize
// instead replaces them with U+FFFD, and escapes any such escape that it is given.
// So escaped text passes through it with a marker for each underscore, which the
// archive turns back.
const marker = '\x7f'

// Fits reports an error if the text is too long for a cell, which counts in UTF-16.
func Fits(text string) error {
	if escaped := escape(text); len(escaped) > excelize.TotalCellChars && len(utf16.Encode([]rune(escaped))) > excelize.TotalCellChars {
		return fmt.Errorf("the text %.20q... is too long for a cell, which holds %d characters: shorten it, or write a .csv instead", text, excelize.TotalCellChars)
	}
	return nil
}

// textCell shortens text that does not fit, unless it must be exact.
func textCell(text string, style int, exact bool) (any, error) {
	if text == "" {
		return nil, nil
	}
	if err := Fits(text); err != nil && exact {
		return nil, err
	} else if err != nil {
		text = words.Shortened(text, excelize.TotalCellChars/len("_x0000_"))
	}
	return excelize.Cell{StyleID: style, Value: escape(text)}, nil
}

func escape(text string) string {
	if !strings.ContainsFunc(text, unfit) && !strings.Contains(text, "_x") {
		return text
	}
	var escaped strings.Builder
	for i, r := range text {
		if unfit(r) || looksEscaped(text[i:]) {
			fmt.Fprintf(&escaped, "_x%04X_", r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return strings.ReplaceAll(escaped.String(), "_", string(marker))
}

func unfit(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' || r == marker || r == 0xFFFE || r == 0xFFFF
}

// looksEscaped is true too if the escape of the next character would supply the closing underscore.
func looksEscaped(text string) bool {
	digits, ok := strings.CutPrefix(text, "_x")
	return ok && len(digits) > 4 && strings.Trim(digits[:4], "0123456789abcdefABCDEF") == "" &&
		(digits[4] == '_' || strings.IndexFunc(digits[4:], unfit) == 0)
}

// archive is the ZIP file of a workbook. It restores the markers, and sorts the
// members, which excelize adds in the order of a map.
type archive struct {
	target   io.Writer
	buffer   bytes.Buffer
	unsorted *zip.Writer
}

func newArchive(target io.Writer) excelize.ZipWriter {
	a := &archive{target: target}
	a.unsorted = zip.NewWriter(&a.buffer)
	return a
}

func (a *archive) Create(name string) (io.Writer, error) {
	member, err := a.unsorted.Create(name)
	return unmarker{member}, err
}

func (a *archive) AddFS(files fs.FS) error { return a.unsorted.AddFS(files) }

func (a *archive) Close() error {
	if err := a.unsorted.Close(); err != nil {
		return err
	}
	written, err := zip.NewReader(bytes.NewReader(a.buffer.Bytes()), int64(a.buffer.Len()))
	if err != nil {
		return err
	}
	sorted := zip.NewWriter(a.target)
	for _, member := range slices.SortedFunc(slices.Values(written.File), func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) }) {
		if err := sorted.Copy(member); err != nil {
			return err
		}
	}
	return sorted.Close()
}

type unmarker struct{ to io.Writer }

func (u unmarker) Write(data []byte) (int, error) {
	return u.to.Write(bytes.ReplaceAll(data, []byte{marker}, []byte{'_'}))
}
