package formula

import (
	"strings"
	"testing"
)

func TestEscape(t *testing.T) {
	for text, want := range map[string]string{
		"":         "",
		"A1":       "A1",
		"a=b":      "a=b",
		"'t Hooft": "'t Hooft",
		"'":        "'",
		"=1+1":     "'=1+1",
		"+1":       "'+1",
		"-1":       "'-1",
		"@SUM(A1)": "'@SUM(A1)",
		"\t=1":     "'\t=1",
		"\r=1":     "'\r=1",
		"padded ":  "'padded ",
		"'=1+1":    "''=1+1",
		"''=1+1":   "'''=1+1",
	} {
		if got := Escape(text); got != want {
			t.Errorf("Escape(%q) = %q, want %q", text, got, want)
		}
		if got := Unescape(want); got != text {
			t.Errorf("Unescape(%q) = %q, want %q", want, got, text)
		}
	}
}

func FuzzRoundTrip(f *testing.F) {
	for _, text := range []string{"=1", "'=1", "' ", "\xff", "＝1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cell := Escape(text)
		if got := Unescape(cell); got != text {
			t.Errorf("%q came back as %q", text, got)
		}
		if cell != "" && strings.ContainsAny(cell[:1], "=+-@\t\r\n ") {
			t.Errorf("%q is not guarded", cell)
		}
	})
}
