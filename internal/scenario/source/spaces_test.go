package source

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

func TestOddSpacesCountOnlyInStrings(t *testing.T) {
	odd := strings.NewReplacer("~", "\u00a0", "^", "\u200b", "°", "\u3000")
	for _, c := range []struct{ name, text, want string }{
		{"a.hcl", "demand~\"a~b\"°{ un^its = 1 } # c~d\n", "demand \"a~b\" { units = 1 } # c~d\n"},
		{"a.hcl", "a = \"~${~1~}^\"\nb = <<E\n~x\nE\n", "a = \"~${ 1 }^\"\nb = <<E\n~x\nE\n"},
		{"a.hcl", strings.Repeat("~", 500) + "a = \"~\"\n", strings.Repeat(" ", 500) + "a = \"~\"\n"},
		{"a.json", `{~"a\"~":~"\\",^"b":~1}`, `{ "a\"~": "\\","b": 1}`},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(odd.Replace(c.text)), 0o600); err != nil {
			t.Fatal(err)
		}
		if file := Read(path, nil, &diag.List{}); file == nil || string(file.Text) != odd.Replace(c.want) {
			t.Errorf("%q is read as %+v", c.text, file)
		}
	}
}

func FuzzPlainSpaces(f *testing.F) {
	f.Add("a\u00a0= \"\u00a0${1\u200b}\" /* \u2003 */")
	f.Add("{\u2003\"a\u00a0\": \"\\\"\ufeff\"\u200b}")
	f.Add("a\u00a0=\u200b 1")
	f.Fuzz(func(t *testing.T, text string) {
		for _, path := range []string{"a.hcl", "a.json"} {
			plain := string(plainSpaces([]byte(text), path))
			if strings.Map(plainSpace, plain) != strings.Map(plainSpace, text) {
				t.Errorf("%s: %q became %q, which differs in more than its spaces", path, text, plain)
			}
			if !strings.ContainsAny(text, `"#/<`) && strings.ContainsFunc(plain, isOddSpace) {
				t.Errorf("%s: %q has no string or comment, and yet became %q", path, text, plain)
			}
		}
	})
}
