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
	"unsafe"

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
	for name, c := range map[string]struct{ data, encoding, want string }{
		"UTF-8":             {data: text, want: text},
		"UTF-8 with a mark": {data: "\ufeff" + text, want: text},
		"two marks":         {data: "\ufeff\ufeff" + text, want: text},
		"decomposed":        {data: "part\r\nTu\u0308r,1\r\n", want: text},
		"UTF-16LE":          {data: inUTF16("\ufeff"+text, binary.LittleEndian), want: text},
		"UTF-16BE":          {data: inUTF16("\ufeff"+text, binary.BigEndian), want: text},
		"UTF-16, named":     {data: inUTF16("a,b", binary.BigEndian), encoding: "utf-16be", want: "a,b"},
		"Windows-1252":      {data: "part\r\nT\xfcr,1\r\n", encoding: "cp1252", want: text},
		"Czech":             {data: "dve\xf8e,\x9aroub", encoding: "Windows-1250", want: "dveře,šroub"},
		"DOS":               {data: "T\x81r\x1a", encoding: "cp850", want: "Tür"},
		"Japanese":          {data: "\x8f\xac\x8c\x5e\x8e\xd4", encoding: "shift_jis", want: "小型車"},
		"Windows' name":     {data: "\x8e\xd4", encoding: "cp932", want: "車"},
		"the mark wins":     {data: "\ufeff" + text, encoding: "cp1252", want: text},
		"empty":             {},
	} {
		if got, err := Decode([]byte(c.data), c.encoding); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestUTF8IsNotCopied(t *testing.T) {
	for _, text := range []string{"part,1\n", "dveře,1\n"} {
		data := []byte(text)
		if got, err := Decode(data, ""); err != nil || unsafe.StringData(got) != &data[0] {
			t.Errorf("%q was copied, or gave %v", text, err)
		}
	}
}

func TestDecodeShowsTheLine(t *testing.T) {
	long := strings.Repeat("x", 30)
	for name, c := range map[string]struct{ data, encoding, want string }{
		"Czech":              {data: "part\r\ndve\xf8e,1\r\nb", want: `line 2: "dve\xf8e,1" is not UTF-8 text`},
		"Japanese":           {data: "part\r\r\x8e\xd4\r", want: `line 3: "\x8e\xd4" is not UTF-8 text`},
		"after a mark":       {data: "\ufeffTür\nT\xfcr\x1b\n", want: `line 2: "T\xfcr\x1b" is not UTF-8 text`},
		"not what was named": {data: "a\nb\x8e\n", encoding: "shift_jis", want: `line 2: "b�" is not shift_jis text`},
		"unmarked UTF-16":    {data: inUTF16("a,b", binary.LittleEndian), want: `line 1: "a\x00,\x00b" is not UTF-8 text`},
		"a long line":        {data: "ab" + long + "\xfc" + long, want: `line 1: "` + long + `\xfc` + long[1:] + `" is not UTF-8 text`},
	} {
		_, err := Decode([]byte(c.data), c.encoding)
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Error() != c.want {
			t.Errorf("%s: got %v, want %s", name, err, c.want)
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
		if err == nil && (!utf8.ValidString(text) || text != norm.NFC.String(text) || strings.Contains(text, "\x00")) {
			t.Errorf("%q is not clean text", text)
		}
	})
}
