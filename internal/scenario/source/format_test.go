package source

import (
	"bytes"
	"testing"
)

func FuzzFormat(f *testing.F) {
	f.Add("a   =  [1,2, - 3] # note\n\n\n")
	f.Add("b \"x\" {\ntext = <<-END\n    one  \n  ${ 1+2 }\n  END\n/* c */ d = \"%{ if true }y%{ endif }\"\n}")
	f.Add("a = x . 0 . 1\nb = 1 .e\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, found := parse([]byte(text), "a.hcl"); found.HasErrors() {
			return
		}
		once, _, err := (&File{Path: "a.hcl", Text: []byte(text)}).Format()
		if err != nil {
			return // refusing is safe
		}
		if _, found := parse(once, "a.hcl"); found.HasErrors() {
			t.Fatalf("%q became %q, which does not parse: %v", text, once, found)
		}
		if twice, _, err := (&File{Path: "a.hcl", Text: once}).Format(); err != nil || !bytes.Equal(once, twice) {
			t.Fatalf("%q became %q, then %q (%v)", text, once, twice, err)
		}
	})
}
