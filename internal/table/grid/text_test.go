package grid

import (
	"encoding/csv"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// FuzzSplit holds the splitter to encoding/csv on all that the latter accepts.
func FuzzSplit(f *testing.F) {
	f.Add("a,\"b,\"\"c\"\"\nd\",\n\n,e")
	f.Fuzz(func(t *testing.T, text string) {
		strict := csv.NewReader(strings.NewReader(text))
		strict.FieldsPerRecord = -1
		records, err := strict.ReadAll()
		if err != nil || strings.Contains(text, "\r") || slices.ContainsFunc(records, isDrawn) {
			t.Skip()
		}
		var got, want [][]string
		for _, record := range records {
			r := Row{}
			for _, field := range record {
				r.Cells = append(r.Cells, Cell{Text: tidy(field)})
			}
			if r.Filled() > 0 {
				want = append(want, r.Text())
			}
		}
		for r := range split(text, 1, syntax{separator: ','}) {
			got = append(got, r.Text())
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func isDrawn(record []string) bool { return isRule(strings.Join(record, ","), ',') }

func TestLargeTextIsCutForEachCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	if count := len(pieces(strings.Repeat("a;b\n", 3*smallestPiece/4), 1, syntax{separator: ';'})); count != 3 {
		t.Errorf("the text is read in %d pieces", count)
	}
}
