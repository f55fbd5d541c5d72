package decl

import (
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

type decoder struct {
	*Scenario
	files     *Files
	faults    *diag.List
	evaluator *expr.Evaluator
	// declared places each name, by the kind of thing that it names.
	declared map[[2]string]hcl.Range
	// skipped counts the arguments that had no value. Their cause may have been reported long before.
	skipped int
	locals  []*hcl.Attribute
	// cycleTime is the line's, or nil.
	cycleTime *hcl.Attribute
	// windowAt places the line's window.
	windowAt hcl.Range
	// start is the line's, as it is written.
	start expr.Value
	// periods and stops wait for the line's closed days and its zone, which a later block may give.
	periods []writtenPeriod
	stops   []writtenStop
}

// Decode evaluates the blocks. variables holds the text of each --var, and may name
// some that this scenario lacks. What is faulty is reported, and left out or marked.
func (f *Files) Decode(variables map[string]string) *Scenario {
	d := f.newDecoder()
	d.decodeVariables(variables)
	d.gatherLocals()
	d.evaluator.SetLocals(d.locals)
	before := d.troubles()
	d.decodeBlocks(map[string]func(*hcl.Block){
		"line": d.line, "shop": d.shop, "part": d.part, "station": d.station, "product": d.product, "demand": d.demand, "table": d.table,
	})
	d.checkLine()
	d.Pace = d.pace(variables)
	d.FaultyData = d.troubles() > before
	d.decodeBlocks(map[string]func(*hcl.Block){"horizon": d.horizon})
	d.decodeBlocks(map[string]func(*hcl.Block){
		"sequencer": d.sequencer, "measure": d.criterion, "rule": d.criterion,
		"objective": d.objective, "check": d.check, "plugin": d.plugin, "publish": d.publish,
	})
	d.Unused = slices.DeleteFunc(slices.Clone(d.Variables), d.evaluator.Uses)
	return d.Scenario
}

func (f *Files) newDecoder() *decoder {
	return &decoder{Scenario: &Scenario{Path: f.Path}, files: f, faults: f.faults, evaluator: expr.New(f.faults), declared: map[[2]string]hcl.Range{}}
}

func (d *decoder) decodeBlocks(decoders map[string]func(*hcl.Block)) {
	for _, block := range d.files.blocks {
		if decode := decoders[block.Type]; decode != nil {
			decode(block)
		}
	}
}

// declare claims a name among those of a kind. It reports a duplicate, and returns false.
func (d *decoder) declare(kind string, name Name) bool {
	if strings.TrimSpace(name.Text) == "" {
		d.faults.Errorf(name.At, "a %s needs a name", kind)
		return false
	}
	key := [2]string{kind, name.Text}
	if first, twice := d.declared[key]; twice {
		d.faults.Errorf(name.At, "duplicate %s %q: it is first declared at %s", kind, name.Text, diag.Cite(first))
		return false
	}
	d.declared[key] = name.At
	return true
}

func label(block *hcl.Block) Name {
	return Name{cty.NormalizeString(block.Labels[0]), block.LabelRanges[0]}
}

// arguments evaluates a block's arguments as they are asked for.
type arguments struct {
	*hcl.BodyContent
	decoder *decoder
	before  int
}

func (d *decoder) open(block *hcl.Block, names ...string) arguments {
	return d.openWith(block, schemaOf(names...), "")
}

func (d *decoder) openWith(block *hcl.Block, schema *hcl.BodySchema, advice string) arguments {
	before := d.troubles()
	return arguments{contentOf(block.Body, schema, advice, d.faults), d, before}
}

func (d *decoder) troubles() int { return d.faults.Errors() + d.skipped }

// faulty reports whether anything has gone wrong since the block was opened.
func (a arguments) faulty() bool { return a.decoder.troubles() > a.before }

func (a arguments) has(name string) bool { return a.Attributes[name] != nil }

func (a arguments) get(name string) expr.Value {
	if !a.has(name) {
		return expr.Value{}
	}
	value := a.decoder.evaluator.Evaluate(name, a.Attributes[name].Expr)
	if !value.Set {
		a.decoder.skipped++
	}
	return value
}

func (a arguments) name(argument string) Name {
	value := a.get(argument)
	return Name{value.Text(), value.At}
}

// amounts is nil only if the argument is absent.
func (a arguments) amounts(argument string, number func(expr.Value) float64) []Amount {
	if !a.has(argument) {
		return nil
	}
	entries := a.get(argument).Entries()
	amounts := make([]Amount, len(entries))
	for i, entry := range entries {
		amounts[i] = Amount{Name{entry.Key, entry.KeyAt}, number(entry.Value)}
	}
	return amounts
}

// names is nil only if the argument is absent.
func (a arguments) names(argument string) []Name {
	if !a.has(argument) {
		return nil
	}
	names := []Name{}
	for _, item := range a.get(argument).Items() {
		before := a.decoder.faults.Errors()
		if text := item.Text(); a.decoder.faults.Errors() == before {
			names = append(names, Name{text, item.At})
		}
	}
	return names
}

// positive returns an amount that must be above 0 if it is given.
func (a arguments) positive(argument string, number func(expr.Value) float64) (float64, hcl.Range) {
	value := a.get(argument)
	before := a.decoder.faults.Errors()
	amount := number(value)
	if value.Set && amount == 0 && a.decoder.faults.Errors() == before {
		value.Errorf("must be above 0")
	}
	return amount, value.At
}

func inWrittenOrder(attributes hcl.Attributes) []*hcl.Attribute {
	return slices.SortedFunc(maps.Values(attributes), func(a, b *hcl.Attribute) int {
		return a.Range.Start.Byte - b.Range.Start.Byte
	})
}
