package safetext

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestSafe(t *testing.T) {
	for text, want := range map[string]string{
		"Größe 車 \\ \"x\" �":   "Größe 車 \\ \"x\" �",
		"\x1b[2Jred\a":         `\x1b[2Jred\a`,
		"a\r\nb\tc":            `a\r\nb\tc`,
		"\u009b1m\x7f":         `\u009b1m\u007f`,
		"\x9b1m":               `\x9b1m`,
		"abc\u202edef\u2028gh": `abc\u202edef\u2028gh`,
	} {
		if got := Line(text); got != want {
			t.Errorf("Line(%q) = %q, want %q", text, got, want)
		}
	}
	if got, want := Lines("a\r\nb\tc\rd\n"), "a\nb\tc\\rd\n"; got != want {
		t.Errorf("Lines = %q, want %q", got, want)
	}
}

func FuzzSafeWriter(f *testing.F) {
	f.Add("é車🚗\u009b\x1b[0m\r\n\u202e\xff\x7f")
	f.Fuzz(func(t *testing.T, text string) {
		var written strings.Builder
		writer := Writer(&written)
		for _, b := range []byte(text + "\n") {
			if _, err := writer.Write([]byte{b}); err != nil {
				t.Fatal(err)
			}
		}
		if want := Lines(text + "\n"); written.String() != want {
			t.Errorf("byte by byte gives %q, want %q", written.String(), want)
		}
		if safe := Line(text); !utf8.ValidString(safe) || strings.ContainsFunc(safe, unicode.IsControl) {
			t.Errorf("Line gives %q", safe)
		}
		encoded, _ := json.Marshal(text)
		var decoded string
		if err := json.Unmarshal([]byte(Lines(string(encoded))), &decoded); err != nil || utf8.ValidString(text) && decoded != text {
			t.Errorf("as JSON it comes back as %q, %v", decoded, err)
		}
	})
}
