package textfile

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecode(t *testing.T) {
	const text = "part\r\nTür,1\r\n"
	for name, c := range map[string]struct {
		data, encoding, want string
		guessed              int
	}{
		"UTF-8":               {data: text, want: text},
		"UTF-8 with a mark":   {data: "\ufeff" + text, want: text},
		"two marks":           {data: "\ufeff\ufeff" + text, want: text},
		"decomposed":          {data: "part\r\nTu\u0308r,1\r\n", want: text},
		"UTF-16LE":            {data: inUTF16("\ufeff"+text, binary.LittleEndian), want: text},
		"UTF-16BE":            {data: inUTF16("\ufeff"+text, binary.BigEndian), want: text},
		"UTF-16LE, unmarked":  {data: inUTF16(text, binary.LittleEndian), want: text},
		"UTF-16BE, unmarked":  {data: inUTF16(text, binary.BigEndian), want: text},
		"Japanese, unmarked":  {data: inUTF16("製品\t数量\n小型車\t1\n", binary.LittleEndian), want: "製品\t数量\n小型車\t1\n"},
		"UTF-32":              {data: "\xff\xfe\x00\x00a\x00\x00\x00", want: "a"},
		"Windows-1252":        {data: "part\r\nT\xfcr,1\r\n", want: text, guessed: 2},
		"Windows-1252, named": {data: "part\r\nT\xfcr,1\r\n", encoding: "cp1252", want: text},
		"Windows-1250":        {data: "\xb3\xf3d\x9f", encoding: "Windows-1250", want: "łódź"},
		"DOS":                 {data: "T\x81r\x1a", encoding: "cp850", want: "Tür"},
		"Shift JIS":           {data: "\x8e\xd4", encoding: "cp932", want: "車"},
		"the mark wins":       {data: "\ufeff" + text, encoding: "cp1252", want: text},
		"empty":               {},
	} {
		got, err := Decode([]byte(c.data), c.encoding)
		if want := (Text{c.want, c.guessed}); err != nil || got != want {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for name, c := range map[string]struct {
		data, encoding string
		line           int
	}{
		"Cyrillic":             {data: "part\n\xc4\xe2\xe5\xf0\xfc\n", line: 2},
		"DOS":                  {data: "part\n\nT\x81r\n", line: 3},
		"two encodings in one": {data: "Tür\nT\xfcr\n", line: 2},
		"not what was named":   {data: "a\nT\xfcr\n", encoding: "utf-8", line: 2},
		"half a character":     {data: "\xff\xfea\x00\n\x00b", line: 2},
		"binary":               {data: "some text\nand then a \x00 amid a good deal more of it", line: 2},
	} {
		_, err := Decode([]byte(c.data), c.encoding)
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Line != c.line {
			t.Errorf("%s: got %v, want a fault in line %d", name, err, c.line)
		}
	}
	if err := CheckEncoding("klingon"); err == nil {
		t.Error("an unknown encoding passed")
	}
}

func TestReadBytes(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "four")
	if err := os.WriteFile(path, []byte("1234"), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadBytes(path, 4); err != nil || string(data) != "1234" {
		t.Errorf("got %q, %v", data, err)
	}
	if _, err := ReadBytes(path, 3); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a file over the limit gave %v", err)
	}
	if _, err := ReadBytes(folder, 4); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gave %v", err)
	}
	if _, err := ReadBytes(path+"x", 4); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range []string{"a,b\n", "\xff\xfea\x00", "a\x00b\x00", "T\xfcr", "12345678u\u0308"} {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Decode(data, "")
		if err == nil && (!utf8.ValidString(text.Content) || text.Content != norm.NFC.String(text.Content) || strings.Contains(text.Content, "\x00")) {
			t.Errorf("%q is not clean text", text.Content)
		}
	})
}
