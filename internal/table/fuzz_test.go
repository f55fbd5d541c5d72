package table

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// FuzzReaders holds every reader to its promises, whatever the file.
func FuzzReaders(f *testing.F) {
	for _, text := range []string{
		"product,part,quantity\nA,x,1.5\n", "sep=;\nTitle\nModel;S1 (min);S2\nA;0:58;1,200\nTotal;;\n",
		"order\tcolour\n\"0\"\"1\"\tred\n", twoDemands, "A\nB\n", "\xff\xfep\x00,\x00", ",a\n1,2\n", "item,material,qty,unit,time\n",
	} {
		f.Add([]byte(text))
	}
	src := headed.Source{Path: textFile(f, "")}
	f.Fuzz(func(t *testing.T, data []byte) {
		check(t, os.WriteFile(src.Path, data, 0o600))
		if err := brokenPromise(src); err != nil {
			t.Fatal(err)
		}
	})
}

// TestJumbledTables reaches what random bytes seldom do: known headers in odd places, with settings.
func TestJumbledTables(t *testing.T) {
	token := rapid.SampledFrom(words("", "", "product", "Model", "Material", "part", "Qty", "station", "Time (min)", "(s)", "unit", "order", "Total", "Name",
		"scenario", "demand", "position", "A", "B", "1", "2", "0.5", "1,200", "0:58", "-", "min", `"`, "'=", "attribute:",
		"Level", "Parent", "Top item", "1.1", "..2", "0", "NULL", "Valid to", "2020-01-01", "Condition", "a = b", "Alternative", "Base qty", "Date", "Page 1 of 2",
		"Status", "cancelled", "Draft", "Built", "Open qty", "Received", "Scrap %", "kg", "2 g", "Location", "Expiry", "PO", "2026-03-02 00:00:00"))
	line := rapid.Map(rapid.SliceOfN(token, 0, 5), func(cells []string) string { return strings.Join(cells, ";") })
	path := textFile(t, "")
	rapid.Check(t, func(t *rapid.T) {
		src := headed.Source{Path: path}
		if rapid.Bool().Draw(t, "has settings") {
			src.HeaderRow, src.Ignore = rapid.IntRange(0, 2).Draw(t, "header_row"), rapid.SliceOfN(token, 0, 1).Draw(t, "ignore")
			src.Columns, src.Where = rapid.MapOfN(token, token, 0, 1).Draw(t, "columns"), rapid.MapOfN(token, token, 0, 1).Draw(t, "where")
			for _, setting := range src.Settings() {
				*setting.Value = rapid.SampledFrom(append(words(""), setting.Choices...)).Draw(t, setting.Name)
			}
		}
		text := strings.Join(rapid.SliceOfN(line, 1, 5).Draw(t, "lines"), "\n")
		if err := errors.Join(os.WriteFile(path, []byte(text), 0o600), brokenPromise(src)); err != nil {
			t.Fatal(err)
		}
	})
}

// brokenPromise reads a file as every kind. Each must give data that is fit for use, or faults.
func brokenPromise(src headed.Source) error {
	for _, kind := range words("bom", "times", "demand", "products", "orders", "previous", "supply", "plan") {
		_, err := show(kind, src)
		if faults, _ := errors.AsType[fault.Faults](err); err != nil && (len(faults) == 0 || strings.Contains(err.Error(), "%!s(")) {
			return fmt.Errorf("%s: a malformed error: %w", kind, err)
		}
	}
	times, err := Read("times", src)
	if err != nil {
		return nil
	}
	matrix := times.Matrix
	if slices.ContainsFunc(slices.Concat(matrix.Products, matrix.Items), func(name headed.Name) bool { return name.Text == "" }) {
		return errors.New("a name is blank")
	}
	for _, use := range slices.Concat(matrix.Rows...) {
		if use.Quantity <= 0 || math.IsNaN(use.Quantity) || math.IsInf(use.Quantity, 0) {
			return fmt.Errorf("a time is %v", use.Quantity)
		}
	}
	return nil
}
