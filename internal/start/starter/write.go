package starter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

func (d *Draft) write(blocks, trials []*block, due dueness, options Options) {
	s := scaffold.New("Run this with: mmsrun scenario.hcl --out plan.xlsx --out report.html", "The tables are read afresh on every run.")
	for _, b := range blocks {
		if b.kind != actuals {
			b.write(s)
		}
	}
	if !has(blocks, "demand") && !has(blocks, "orders") {
		d.writeDemand(s, trials)
	}
	d.writeTime(s, blocks, trials, due, options)
	s.Paragraph(`"auto" finds the best sequence that it can. The others are there to compare.`, `"mmsrun list" shows every sequencer, measure and rule.`)
	s.EmptyBlock("sequencer", "auto")
	if has(blocks, "orders") && !has(blocks, "demand") {
		s.EmptyBlock("sequencer", "given")
	} else {
		s.EmptyBlock("sequencer", "batch")
	}
	writeMeasures(s, blocks)
	writeRule(s, trials)
	d.Content = s.Bytes()
}

func (b *block) write(s *scaffold.Scenario) {
	comment := []string{sentence(b.describe() + ".")}
	for _, note := range b.notes {
		comment = append(comment, sentence(note))
	}
	s.Paragraph(comment...)
	body := s.Block("table", b.kind)
	if b.source.Query != nil {
		body.SetAttributeValue("database", cty.StringVal("sqlite:"+b.file))
		body.SetAttributeValue("query", cty.StringVal(selectAll(b.source.Sheet)))
	} else if body.SetAttributeValue("file", cty.StringVal(b.file)); b.source.Sheet != "" {
		body.SetAttributeValue("sheet", cty.StringVal(b.source.Sheet))
	}
	if b.source.Sheet != "" && b.kind == "orders" { // the file's name may not tell two lists apart
		body.SetAttributeValue("demand", cty.StringVal(b.source.Sheet))
	}
	b.writeSettings(body)
}

// writeSettings writes the answers to each question as comments, of which any one can be taken by removing its #.
// A setting stands only once in a block, so one that several lines add to has a line for each item.
func (b *block) writeSettings(body *hclwrite.Body) {
	var settings []string
	offers, askers := map[string][]string{}, map[string]map[int]bool{}
	for _, a := range b.arguments {
		if a.Setting != dueSetting {
			settings, askers[a.Setting] = lists.AppendNew(settings, a.Setting), map[int]bool{-1: true}
		}
	}
	questions := slices.Clip(b.questions)
	for _, h := range b.hunches {
		if !h.isOfDue() {
			questions = append(questions, h.Fault)
		}
	}
	for i, f := range questions {
		for _, c := range f.Choices {
			setting := c.Arguments[0].Setting
			if askers[setting] == nil {
				askers[setting] = map[int]bool{}
			}
			askers[setting][i] = true
		}
	}
	var comments []string
	for i, f := range questions {
		comments = append(comments, "", fmt.Sprintf("# Question %d: %s", i+1, f.Doubt))
		for _, c := range f.Choices {
			if setting := c.Arguments[0].Setting; len(askers[setting]) > 1 && (isList(setting) || c.Arguments[0].Key != "") {
				settings = lists.AppendNew(settings, setting)
				offers[setting] = append(offers[setting], "# "+withRemark(strings.Join(lists.Map(c.Arguments, headed.Item), ", ")+",", strings.TrimSuffix(fmt.Sprintf("question %d: %s", i+1, c.Meaning), ": ")))
				comments = lists.AppendNew(comments, fmt.Sprintf("# Question %d has an answer within %s, above.", i+1, setting))
			} else {
				comments = append(comments, "# "+withRemark(lineOf(c), c.Meaning))
			}
		}
	}
	for _, setting := range settings {
		own := slices.DeleteFunc(slices.Clone(b.arguments), func(a fault.Argument) bool { return a.Setting != setting })
		if offers[setting] == nil {
			scaffold.Verbatim(body, headed.Source{}.With(own...).Line(setting))
			continue
		}
		brackets := map[bool]string{true: "[]", false: "{}"}[isList(setting)]
		items := lists.Map(own, func(a fault.Argument) string { return headed.Item(a) + "," })
		scaffold.Verbatim(body, slices.Concat([]string{setting + " = " + brackets[:1]}, items, offers[setting], []string{brackets[1:]})...)
	}
	scaffold.Verbatim(body, comments...)
}

func withRemark(line, remark string) string {
	if remark == "" {
		return line
	}
	return line + " # " + remark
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
	d.assume(s, "No table says what to build, so the demand is one of each product. Put in your own numbers.")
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
			if !listed[name] && name != matrix.EveryProduct {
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
