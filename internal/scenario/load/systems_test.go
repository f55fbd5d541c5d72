package load

import (
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Each case is a folder in an archive, whose tables go to init with no edit. The lines of its file "want" are
// the totals, the words of a warning ("warns: ") or an error ("stops: "), and "with the demand" for 3 CART-S and 2 CART-L.
func TestFilesAsSystemsExportThem(t *testing.T) {
	archives, _ := filepath.Glob("testdata/systems/*.txtar")
	if len(archives) == 0 {
		t.Fatal("there are no cases")
	}
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		check(t, err)
		cases := map[string][]txtar.File{}
		for _, file := range archive.Files {
			cases[path.Dir(file.Name)] = append(cases[path.Dir(file.Name)], file)
		}
		for name, files := range cases {
			t.Run(name, func(t *testing.T) { checkExport(t, strings.TrimSpace(string(files[0].Data)), files[1:]) })
		}
	}
}

func checkExport(t *testing.T, want string, files []txtar.File) {
	want, demanded := strings.CutSuffix(want, "\nwith the demand")
	if demanded {
		files = append(files, txtar.File{Name: "demand.csv", Data: []byte("product,units\nCART-S,3\nCART-L,2\n")})
	}
	folder, names := t.TempDir(), []string{}
	for _, file := range files {
		names = append(names, path.Base(file.Name))
		check(t, os.WriteFile(filepath.Join(folder, path.Base(file.Name)), file.Data, 0o600))
	}
	got, warnings, err := totals(t, draft(t, folder, names...))
	if fault, stops := strings.CutPrefix(want, "stops: "); stops {
		if err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %q and the error %v, want one with %q", got, err, fault)
		}
		return
	}
	want, warning, warns := strings.Cut(want, "warns: ")
	if want = strings.TrimSpace(want); err != nil || want != "" && got != want || warns != (warnings != "") || !strings.Contains(warnings, warning) {
		t.Errorf("got %q, want %q and the warning %q\n%v\n%s", got, want, warning, err, warnings)
	}
}
