package headed

import (
	"strconv"
	"strings"
	"testing"
)

// FuzzParseNumber holds a number to what is left of it without its grouping.
func FuzzParseNumber(f *testing.F) {
	for _, text := range []string{"1,200.5", "1 200", ".5", "1e3", "1,20", "1_0", "1'000'000"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := ParseNumber(text, '.')
		bare := strings.NewReplacer(",", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", "", "\u2009", "").Replace(text)
		if want, _ := strconv.ParseFloat(bare, 64); ok && got > 0 && got != want {
			t.Errorf("%q is %v, want %v", text, got, want)
		}
		swapped := strings.NewReplacer(",", ".", ".", ",").Replace(text)
		if mirrored, alike := ParseNumber(swapped, ','); alike != ok || mirrored != got {
			t.Errorf("%q is %v, but %q is %v", text, got, swapped, mirrored)
		}
	})
}
