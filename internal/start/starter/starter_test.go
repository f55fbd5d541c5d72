package starter

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2/hclsimple"
	"github.com/xuri/excelize/v2"
)

// The scripts of package cli run the drafts for text files.

func TestSheetsOfOneWorkbook(t *testing.T) {
	book, folder := excelize.NewFile(), t.TempDir()
	for sheet, rows := range map[string][][]any{
		"Sheet1":   {{"Read this first"}},
		"${Mon}":   {{"Order", "Model", "a\nb"}, {"01", "A", "x"}, {"02", "A", "y"}},
		"Export 2": {{"Parent", "Child", "Qty"}, {"A", "bolt", 2}},
		"Export 3": {{"Product", "Weld", "Paint"}, {"A", 58, 61}},
	} {
		_, err := book.NewSheet(sheet)
		for i, row := range rows {
			err = errors.Join(err, book.SetSheetRow(sheet, "A"+string(rune('1'+i)), &row))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(folder, "plant.xlsx")
	if err := book.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	draft, err := ForTables(t.Context(), []Input{{Path: path}, {Path: path}}, Options{Folder: folder})
	if err != nil {
		t.Fatal(err)
	}
	type tableBlock struct {
		Kind   string `hcl:"kind,label"`
		File   string `hcl:"file"`
		Sheet  string `hcl:"sheet"`
		Demand string `hcl:"demand,optional"`
	}
	type emptyBlock struct {
		Name string `hcl:"name,label"`
	}
	var got struct {
		Tables     []tableBlock `hcl:"table,block"`
		Sequencers []emptyBlock `hcl:"sequencer,block"`
		Measures   []emptyBlock `hcl:"measure,block"`
	}
	if err := hclsimple.Decode("scenario.hcl", draft.Content, nil, &got); err != nil {
		t.Fatalf("%v in\n%s", err, draft.Content)
	}
	want := []tableBlock{{"bom", "plant.xlsx", "Export 2", ""}, {"times", "plant.xlsx", "Export 3", ""}, {"orders", "plant.xlsx", "${Mon}", "${Mon}"}}
	if !slices.Equal(got.Tables, want) {
		t.Errorf("got %v, want %v", got.Tables, want)
	}
	if notes := strings.Join(draft.Notes, "\n"); !strings.Contains(notes, `"Sheet1": left out`) || !strings.Contains(notes, `"times" is a guess`) {
		t.Errorf("the notes are:\n%s", notes)
	}
}
