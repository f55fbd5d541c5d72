package table

import (
	"encoding/csv"
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
)

// FuzzReaders holds every reader to its promises, whatever the file.
func FuzzReaders(f *testing.F) {
	for _, text := range []string{
		"product,part,quantity\nA,x,1.5\n", "sep=;\nTitle\nModel;S1 (min);S2\nA;0:58;1,200\nTotal;;\n",
		"order\tcolour\n\"0\"\"1\"\tred\n", twoDemands, "A\nB\n", "\xff\xfep\x00,\x00", ",a\n1,2\n", "item,material,qty,unit,time\n",
	} {
		f.Add([]byte(text))
	}
	src := Source{Path: textFile(f, "")}
	f.Fuzz(func(t *testing.T, data []byte) {
		check(t, os.WriteFile(src.Path, data, 0o600))
		for _, kind := range words("bom", "times", "demand", "products", "orders", "previous", "plan") {
			if _, _, err := show(kind, src); err != nil {
				if faults, _ := errors.AsType[Faults](err); len(faults) == 0 || strings.Contains(err.Error(), "%!") && !strings.Contains(string(data), "%") {
					t.Fatalf("%s: a malformed error: %v", kind, err)
				}
			}
		}
		if found, err := Survey(src.Path); err == nil && len(found) != 1 {
			t.Fatalf("a text file holds %d tables", len(found))
		}
		if matrix, err := ReadTimes(src); err == nil {
			for _, use := range slices.Concat(matrix.Rows...) {
				if !(use.Quantity > 0 && use.Quantity <= framework.MaxNumber) {
					t.Fatalf("a time of %v", use.Quantity)
				}
			}
		}
	})
}

// FuzzSplit holds the splitter to encoding/csv on all that the latter accepts.
func FuzzSplit(f *testing.F) {
	f.Add("a,\"b,\"\"c\"\"\nd\",\n\n,e")
	f.Fuzz(func(t *testing.T, text string) {
		strict := csv.NewReader(strings.NewReader(text))
		strict.FieldsPerRecord = -1
		records, err := strict.ReadAll()
		if err != nil || strings.Contains(text, "\r") {
			t.Skip()
		}
		var got, want [][]string
		for _, record := range records {
			r := row{}
			for _, field := range record {
				r.cells = append(r.cells, cell{Text: tidy(field)})
			}
			if r.filled() > 0 {
				want = append(want, r.text())
			}
		}
		for r := range split(text, 1, ',') {
			got = append(got, r.text())
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

// FuzzParseNumber holds a number to what is left of it without its grouping.
func FuzzParseNumber(f *testing.F) {
	for _, text := range words("1,200.5", "1 200", ".5", "1e3", "1,20", "1_0", "1'000'000") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := parseNumber(text, '.')
		bare := strings.NewReplacer(",", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", "", "\u2009", "").Replace(text)
		if want, _ := strconv.ParseFloat(bare, 64); ok && got > 0 && got != want {
			t.Errorf("%q is %v, want %v", text, got, want)
		}
		swapped := strings.NewReplacer(",", ".", ".", ",").Replace(text)
		if mirrored, alike := parseNumber(swapped, ','); alike != ok || mirrored != got {
			t.Errorf("%q is %v, but %q is %v", text, got, swapped, mirrored)
		}
	})
}
