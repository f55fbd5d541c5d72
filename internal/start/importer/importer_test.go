package importer

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
)

// The instances here are synthetic. The scripts of package cli score them.

const smallInstance = "5 2 2\n1 2\n2 3\n0 2 1 0\n1 3 0 1\n"

func smallDay() map[string]string {
	return map[string]string{
		"ratios.txt":                  "Ratio;Prio;Ident;\n1/2;1;H1;\n1/3;0;L1;\n",
		"paint_batch_limit.txt":       "limitation;\n2;\n",
		"optimization_objectives.txt": "rank;objective name;\n1;paint_color_batches;\n2;high_priority_level;\n",
		"vehicles.txt":                "Date;SeqRank;Ident;Paint Color;L1;H1\nmon;8;007;1;0;1\nmon;9;007;1;0;0\ntue;1;01;2;1;0\ntue;2;02;2;0;1\n",
	}
}

func folderOf(t testing.TB, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func importInstance(t testing.TB, text string) (*Import, error) {
	return CSPLib(filepath.Join(folderOf(t, map[string]string{"i.txt": text}), "i.txt"), "windows")
}

func importDay(t testing.TB, changed map[string]string) (*Import, error) {
	files := smallDay()
	maps.Copy(files, changed)
	return ROADEF(folderOf(t, files))
}

func TestCSPLibCopiesInTheWild(t *testing.T) {
	want, err := importInstance(t, smallInstance)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"\ufeff# a comment\r\n% another\r\n5\t2 2 # sizes\r\n\r\n1 2\r\n2 3\r\n0 2 1 0 \r\n1 3 0 1",
		strings.ReplaceAll(smallInstance, "\n", " "),
	} {
		if got, err := importInstance(t, text); err != nil || !bytes.Equal(got.Files[0].Content, want.Files[0].Content) {
			t.Errorf("%q reads otherwise: %v", text, err)
		}
	}
}

func TestCSPLibFaults(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing\n":                         "i.txt:1: the file holds no data",
		"5 2\n":                               "i.txt:1: expected 3 values",
		"5 2 2\n1 2\n":                        "i.txt:2: the file ends",
		"5 2 2\n0 2 1 0\n1 3 0 1\n":           "i.txt:2: this is a class",
		"5 2 2\n1 2\n0 3\n0 2 1 0\n1 3 0 1\n": "i.txt:3: the window of option_1",
		"5 2 2\n1 4\n2 3\n0 2 1 0\n1 3 0 1\n": "i.txt:3: the limit of option_2",
		"5 2 2\n1 2\n2 3\n0 2 1\n1 3 0 1\n":   "i.txt:4: expected 4 values",
		"5 2 2\n1 2\n2 3\n0 x 1 0\n1 3 0 1\n": "i.txt:4: the number of cars",
		"5 2 2\n1 2\n2 3\n0 2 1 0\n1 3 0 2\n": "i.txt:5: the flag for option_2",
		"5 2 2\n1 2\n2 3\n0 2 1 0\n0 3 0 1\n": "i.txt:5: class 0 is already in line 4",
		"5 2 2\n1 2\n2 3\n0 2 1 0\n":          "i.txt:4: the file ends after 1",
		smallInstance + "2 0 0 0\n":           "i.txt:6: line 1 announces 2 classes",
		"6" + smallInstance[1:]:               "i.txt:1: this line announces 6 cars",
	} {
		if _, err := importInstance(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestROADEFTables(t *testing.T) {
	day, err := importDay(t, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"order,colour,H1,L1\n01,2,0,1\n02,2,1,0\n", "order,colour,H1,L1\n007,1,1,0\n007,1,0,0\n"} {
		if got := string(day.Files[i].Content); got != want {
			t.Errorf("%s is %q, want %q", day.Files[i].Name, got, want)
		}
	}
}

func TestROADEFFaults(t *testing.T) {
	for _, c := range []struct{ file, old, replacement, want string }{
		{"ratios.txt", "1/2", "half", ":2: a ratio must"},
		{"ratios.txt", "1/3;0", "1/3;2", ":3: the priority"},
		{"ratios.txt", "L1", "h1", ":3: the name"},
		{"ratios.txt", "Ratio;Prio;Ident;\n", "", ":1: the file must start with its header"},
		{"paint_batch_limit.txt", "2;", "0;", ":2: the limit"},
		{"paint_batch_limit.txt", "2;", "", ":1: the limit must follow"},
		{"optimization_objectives.txt", "paint", "taint", ":2: the objective"},
		{"optimization_objectives.txt", "2;", "1;", ":3: this rank"},
		{"vehicles.txt", "H1", "H2", ":1: there is no column"},
		{"vehicles.txt", "01;2;1;0", "01;2;1", ":4: expected 6 values"},
		{"vehicles.txt", "01;2;1;0", "01;2;y;0", ":4: L1 must be 0 or 1"},
		{"vehicles.txt", "01;2", "01;", ":4: the date, the ident and the colour"},
		{"vehicles.txt", "02", "01", `:5: the ident "01" is already in line 4`},
		{"vehicles.txt", "mon;8", "tue;8", `:3: the date "mon"`},
	} {
		_, err := importDay(t, map[string]string{c.file: strings.Replace(smallDay()[c.file], c.old, c.replacement, 1)})
		if err == nil || !strings.Contains(err.Error(), c.file+c.want) {
			t.Errorf("got %v, want %s", err, c.file+c.want)
		}
	}
}

func checkScenario(t *testing.T, imported *Import, err error) {
	if err != nil {
		return
	}
	text := imported.Files[len(imported.Files)-1].Content
	if _, faults := hclsyntax.ParseConfig(text, "", hcl.InitialPos); faults.HasErrors() || !bytes.Equal(hclwrite.Format(text), text) {
		t.Fatalf("%s\nis not well-formed: %v", text, faults)
	}
}

func FuzzCSPLib(f *testing.F) {
	f.Add(smallInstance)
	f.Fuzz(func(t *testing.T, text string) {
		imported, err := importInstance(t, text)
		checkScenario(t, imported, err)
	})
}

func FuzzROADEF(f *testing.F) {
	day := smallDay()
	for _, name := range []string{"H1", "for", "${a} %{b}", `a"\b`} {
		f.Add(strings.ReplaceAll(day["ratios.txt"], "H1", name), day["optimization_objectives.txt"], strings.ReplaceAll(day["vehicles.txt"], "H1", name))
	}
	f.Fuzz(func(t *testing.T, ratios, goals, vehicles string) {
		imported, err := importDay(t, map[string]string{"ratios.txt": ratios, "optimization_objectives.txt": goals, "vehicles.txt": vehicles})
		checkScenario(t, imported, err)
	})
}
