package doctest

import (
	"cmp"
	"path/filepath"
	"strings"
	"testing"
)

// The pages here fence their blocks with ”', which a Go string can hold.
func TestFaultyPagesAreCaught(t *testing.T) {
	skipWithoutShell(t)
	const scenario = "'''hcl\n# day.hcl\ntable \"demand\" { file = \"day.csv\" }\nsequencer \"batch\" {}\n'''\n"
	const table = "'''csv day.csv\nproduct,monday\nA,2\n'''\n"
	for name, test := range map[string]struct{ text, fault string }{
		"sound":             {"# A `b`, c\n[x](#a-b-c) `[y](z)`\n" + scenario + table + "'''sh\nmmsrun day.hcl\n'''\n'''console\nfalse\n'''\n", ""},
		"failing command":   {"text\n'''sh\nmmsrun missing.hcl | cat\ntrue\n'''\n", "2: exit status 2"},
		"true output":       {"'''sh\nseq 3\n'''\n'''text output\n 1\n3\n'''\n", ""},
		"other output":      {"'''sh\necho late 12\n'''\n'''text output\nlate 1\n'''\n", "4: the command did not print"},
		"in a list":         {"1. step\n   '''sh\n   false\n   '''\n", "2: exit status 1"},
		"invalid scenario":  {scenario, "day.csv"},
		"malformed snippet": {"'''hcl\nline {\n'''\n", "Unclosed"},
		"unchecked shell":   {"'''bash\ntrue\n'''\n", "mark the block"},
		"missing file":      {"![x](gone.png)", "gone.png"},
		"missing heading":   {"# One\n[x](page.md#two)", "no such heading"},
	} {
		path := filepath.Join(t.TempDir(), "page.md")
		if err := writeFile(path, strings.ReplaceAll(test.text, "'''", "```"), 0o666); err != nil {
			t.Fatal(err)
		}
		p, err := readPage(path)
		err = cmp.Or(err, checkLinks(path), (&rehearsal{t: t, folder: filepath.Dir(path)}).play(p))
		if (err == nil) != (test.fault == "") || err != nil && !strings.Contains(err.Error(), test.fault) {
			t.Errorf("%s: got %v, want %q", name, err, test.fault)
		}
	}
}
