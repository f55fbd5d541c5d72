package output

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func saved(t *testing.T, d *report.Document, format Format) headed.Source {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan."+string(format))
	if err := WriteFile(path, d); err != nil {
		t.Fatal(err)
	}
	return headed.Source{Path: path}
}

func TestOurReaderGivesBackEveryNameUnchanged(t *testing.T) {
	c := hostileDay()
	for _, format := range []Format{CSV, XLSX} {
		plan := must(table.ReadPlan(saved(t, documentOf(t, vans(false), c), format)))
		sequence := must(plan.Select(c.Scenario, c.Demand))
		expect(t, string(format)+" names", []string{sequence.Scenario, sequence.Demand}, []string{c.Scenario, c.Demand})
		expect(t, string(format)+" products", sequence.Products, hostile())
		expect(t, string(format)+" orders", sequence.Orders, hostile())

		previous := must(table.Read("previous", saved(t, documentOf(t, c), format))).List
		expect(t, string(format)+" attributes", lists.Map(previous.Attributes, func(n headed.Name) string { return n.Text }), []string{"=1+1"})
		expect(t, string(format)+" values", lists.Map(previous.Entries, func(e table.Entry) string { return e.Values[0] }), hostile())
	}
}

func TestAttributesNamedLikeOurColumnsComeBack(t *testing.T) {
	names := []string{"Position", "attribute:x", "demand", "launch", "scenario", "warning"}
	c := vans(true)
	c.Problem.Products[0].Attributes, c.Problem.Products[1].Attributes = nil, nil
	for i := range c.Problem.Orders {
		c.Problem.Orders[i].Attributes = map[string]string{}
		for _, name := range names {
			c.Problem.Orders[i].Attributes[name] = name
		}
	}
	for _, format := range []Format{CSV, XLSX} {
		previous := must(table.Read("previous", saved(t, documentOf(t, c), format))).List
		expect(t, string(format)+" attributes", lists.Map(previous.Attributes, func(n headed.Name) string { return n.Text }), names)
		expect(t, string(format)+" values", previous.Entries[3].Values, names)
	}
}

func TestAWorkbookReorderedAndSavedComesBackInItsNewOrder(t *testing.T) {
	source := saved(t, documentOf(t, vans(true)), XLSX)
	file := must(excelize.OpenFile(source.Path))
	if err := errors.Join(file.DuplicateRowTo("Sequence", 4, 3), file.RemoveRow("Sequence", 5), file.Save()); err != nil {
		t.Fatal(err)
	}
	if got := must(table.ReadPlan(source)).Sequences[0].Orders; !slices.Equal(got, []string{"007", "009", "008", "010"}) {
		t.Errorf("the orders are %q", got)
	}
}
