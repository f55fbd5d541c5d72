package sheets

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

func sheetOf(name string, values ...any) Sheet {
	return Sheet{Name: name, Columns: []Column{{Header: "value"}}, Rows: slices.Chunk(values, 1)}
}

func written(t *testing.T, sheets ...Sheet) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := Write(&data, sheets...); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func column(t *testing.T, data []byte, sheet string) []string {
	t.Helper()
	file, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := file.GetRows(sheet)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(rows[1:]...)
}

func TestTextComesBackUnchanged(t *testing.T) {
	texts := []string{
		"=1+1", "007", "<script>&amp;", "\x1b[31mred\x1b[0m", "bell\a", "a\x7fb", "a\r\nb", "tab\t", " padded ", "\u009b2J", "\uffff",
		"_x001B_", "_x005F_", "_x0041_x0042_", "_x0041\x1b", "_x", "a_xyz_", "größe 😀",
	}
	values := make([]any, len(texts))
	for i, text := range texts {
		values[i] = text
	}
	if got := column(t, written(t, sheetOf("Texts", values...)), "Texts"); !slices.Equal(got, texts) {
		t.Errorf("read back\n%q, want\n%q", got, texts)
	}
}

func TestTimesShowAsWritten(t *testing.T) {
	data := written(t, sheetOf("Times",
		time.Date(2026, 3, 2, 6, 0, 59, 0, time.UTC), time.Date(1850, 1, 2, 3, 4, 5, 0, time.UTC), Seconds(90), Seconds(-30)))
	want := []string{"2026-03-02 06:00:59", "1850-01-02 03:04:05", "start + 90 s", "start - 30 s"}
	if got := column(t, data, "Times"); !slices.Equal(got, want) {
		t.Errorf("the cells show %q, want %q", got, want)
	}
}

func TestSameTablesGiveSameBytes(t *testing.T) {
	sheets := []Sheet{sheetOf("A", 1), sheetOf("B", "two"), sheetOf("C", 3.5), sheetOf("D"), sheetOf("E")}
	first := written(t, sheets...)
	for range 3 {
		if !bytes.Equal(written(t, sheets...), first) {
			t.Fatal("the same tables gave another file")
		}
	}
}

func TestOverlongTextIsCutOnlyWhereItMayBe(t *testing.T) {
	full := strings.Repeat("車", 32_767)
	sheet := sheetOf("Long", full, strings.Repeat("🚐", 16_384), strings.Repeat("\x1b", 5000))
	if got := column(t, written(t, sheet), "Long"); got[0] != full || !strings.Contains(got[1], "🚐…🚐") || !strings.Contains(got[2], "…") {
		t.Errorf("the cells hold %.20q", got)
	}
	sheet.Exact = true
	if err := Write(io.Discard, sheet); err == nil || !strings.Contains(err.Error(), "sheet Long: row 3") {
		t.Errorf("the error is %v", err)
	}
}

func TestRowsPastTheLimitGoOnInAnotherSheet(t *testing.T) {
	testrun.Long(t)
	data := written(t, Sheet{Name: "Rows", Columns: []Column{{Header: "value"}}, Rows: func(yield func([]any) bool) {
		for range MaxRows {
			yield(nil)
		}
		yield([]any{"one too many"})
	}})
	if got := column(t, data, "Rows 2"); !slices.Equal(got, []string{"one too many"}) {
		t.Errorf("the second sheet holds %q", got)
	}
}
