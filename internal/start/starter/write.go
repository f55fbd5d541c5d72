package starter

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

func (d *Draft) write(blocks []*block) {
	s := scaffold.New("Run this with: mmsrun scenario.hcl --out plan.xlsx --out report.html", "The tables are read afresh on every run.")
	nameOrderLists(blocks)
	for _, b := range blocks {
		b.write(s)
	}
	if !has(blocks, "demand") && !has(blocks, "orders") {
		d.writeDemand(s, blocks)
	}
	writeTime(s, blocks)
	s.Paragraph(`"auto" finds the best sequence that it can. The others are there to compare.`, `"mmsrun list" shows every sequencer, measure and rule.`)
	s.EmptyBlock("sequencer", "auto")
	if has(blocks, "orders") && !has(blocks, "demand") {
		s.EmptyBlock("sequencer", "given")
	} else {
		s.EmptyBlock("sequencer", "batch")
	}
	writeMeasures(s, blocks)
	writeRule(s, blocks)
	d.Content = s.Bytes()
}

// nameOrderLists names each after its sheet, as the file's name may not tell them apart.
func nameOrderLists(blocks []*block) {
	for _, b := range blocks {
		if b.kind == "orders" && b.source.Sheet != "" {
			b.demand = b.source.Sheet
		}
	}
}

func (b *block) write(s *scaffold.Scenario) {
	comment := []string{sentence(b.describe() + ".")}
	for _, note := range b.notes {
		comment = append(comment, sentence(note))
	}
	s.Paragraph(comment...)
	body := s.Block("table", b.kind)
	body.SetAttributeValue("file", cty.StringVal(b.file))
	for _, setting := range b.source.Settings() {
		if *setting.Value != "" {
			body.SetAttributeValue(setting.Name, cty.StringVal(*setting.Value))
		}
	}
	if b.source.Headerless {
		body.SetAttributeValue("header_row", cty.Zero)
	}
	if len(b.source.Columns) > 0 {
		scaffold.SetObject(body, "columns", lists.Map(slices.Sorted(maps.Keys(b.source.Columns)), func(role string) scaffold.Pair {
			return scaffold.Pair{Key: role, Value: cty.StringVal(b.source.Columns[role])}
		})...)
	}
	if b.demand != "" {
		body.SetAttributeValue("demand", cty.StringVal(b.demand))
	}
	if len(b.source.Ignore) > 0 {
		var headers []cty.Value
		for _, header := range b.source.Ignore {
			headers = append(headers, cty.StringVal(header))
		}
		body.SetAttributeValue("ignore", cty.ListVal(headers))
	}
	b.offerChoices(body)
}

// offerChoices writes, as comments, the settings between which only the user can choose.
func (b *block) offerChoices(body *hclwrite.Body) {
	for _, doubt := range b.faults {
		if doubt.Setting == "where" || doubt.Choices != nil {
			scaffold.Comment(body, append([]string{doubt.Message}, doubt.Choices...)...)
		}
	}
	for _, setting := range b.source.Settings() {
		i := slices.IndexFunc(b.faults, func(f fault.Fault) bool { return f.Setting == setting.Name })
		if i < 0 || len(setting.Choices) == 0 {
			continue
		}
		scaffold.Comment(body, b.faults[i].Message)
		for _, choice := range setting.Choices {
			if line := fmt.Sprintf("%s = %q", setting.Name, choice); setting.Name != "repeats" || strings.Contains(b.faults[i].Message, line) {
				scaffold.Comment(body, line)
			}
		}
	}
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// writeDemand stands in for a demand that no table gives.
func (d *Draft) writeDemand(s *scaffold.Scenario, blocks []*block) {
	var units []scaffold.Pair
	for _, product := range finishedProducts(blocks) {
		units = append(units, scaffold.Pair{Key: product, Value: cty.NumberIntVal(1)})
	}
	if len(units) == 0 {
		return
	}
	const note = "No table says what to build, so the demand is one of each product. Put in your own numbers."
	d.Notes = append(d.Notes, note)
	s.Paragraph(note)
	scaffold.SetObject(s.Block("demand", "today"), "units", units...)
}

// finishedProducts lists the products of the first kind of table that has any, bar subassemblies.
func finishedProducts(blocks []*block) (products []string) {
	listed, kind := map[string]bool{}, ""
	for _, b := range blocks {
		if b.kind == "bom" && b.Matrix != nil {
			for _, item := range b.Matrix.Items {
				listed[item.Text] = true
			}
		}
	}
	for _, b := range blocks {
		var names []string
		switch {
		case len(products) > 0 && b.kind != kind:
		case b.Matrix != nil:
			names = lists.Map(b.Matrix.Products, func(name headed.Name) string { return name.Text })
		case b.List != nil:
			names = lists.Map(b.List.Entries, func(entry table.Entry) string { return entry.Product })
		}
		for _, name := range names {
			if !listed[name] {
				products, listed[name], kind = append(products, name), true, b.kind
			}
		}
	}
	return products
}

func writeMeasures(s *scaffold.Scenario, blocks []*block) {
	var measures []string
	aim := "an even mix of products"
	if has(blocks, "times") {
		measures, aim = []string{"workload_variance"}, "a steady load on every station"
	}
	if has(blocks, "bom") {
		measures, aim = append([]string{"part_variance", "max_part_deviation"}, measures...), "steady use of every part"
	}
	s.Paragraph(fmt.Sprintf("What to score. The first measure is the objective: %s.", aim))
	for _, measure := range append(measures, "variance", "max_deviation") {
		s.EmptyBlock("measure", measure)
	}
}

// writeRule shows a rule, on one of the user's own attributes if there is any.
func writeRule(s *scaffold.Scenario, blocks []*block) {
	attribute, value := rarestValue(blocks)
	if attribute == "" {
		return
	}
	s.Paragraph(
		"A rule limits what may follow what, and comes before the measures. Remove the # signs to try one.",
		`rule "spaced_out" {`,
		`  type    = "ratio"`,
		fmt.Sprintf("  where   = { %s = %s }", scaffold.Key(attribute), scaffold.Literal(cty.StringVal(value))),
		"  at_most = 1",
		"  of      = 2",
		"}")
}

// rarestValue picks the attribute with the fewest values, and the rarest of those.
func rarestValue(blocks []*block) (attribute, value string) {
	fewest := 0
	for _, b := range blocks {
		if b.List == nil || b.kind == "previous" {
			continue
		}
		for column, name := range b.List.Attributes {
			counts := map[string]int{}
			for _, entry := range b.List.Entries {
				counts[entry.Values[column]]++
			}
			if len(counts) < 2 || attribute != "" && len(counts) >= fewest {
				continue
			}
			attribute, value, fewest = name.Text, "", len(counts)
			for _, entry := range b.List.Entries {
				if own := entry.Values[column]; own != "" && (value == "" || counts[own] < counts[value]) {
					value = own
				}
			}
		}
	}
	return attribute, value
}
