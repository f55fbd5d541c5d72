package bind

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/table"
)

// options are the options of one block.
type options struct {
	// owner names the block, and at places it.
	owner string
	at    diag.Place
	sound bool
	// replays says that a plan is to be built as it stands, and not just compared with.
	replays bool

	values  framework.Options
	written map[string]expr.Value
	// plans holds the options that name a plan file. Their values differ by demand.
	plans map[string]*table.Plan
	// attributes are those by which the options tell units apart.
	attributes []string
	// timed holds, by option, the attributes whose values may be times.
	timed          map[string]string
	takesDateOrder bool
}

// decode holds what is written to the descriptions, one option at a time so that every fault shows.
func (b *Binder) decode(o *options, described []framework.Option, given decl.Options) {
	before := b.faults.Errors()
	o.values, o.written, o.plans = framework.Options{}, map[string]expr.Value{}, map[string]*table.Plan{}
	var names []string
	for _, option := range described {
		names = append(names, option.Name)
	}
	o.timed, o.takesDateOrder = map[string]string{}, slices.Contains(names, dateOrder)
	for _, entry := range given.Given {
		entry.Name = entry.Key
		o.written[entry.Key] = entry.Value
		switch i := slices.Index(names, entry.Key); {
		case len(names) == 0:
			b.faults.Errorf(entry.KeyAt, "%s has no option %q: its type takes none", o.owner, entry.Key)
		case i < 0:
			b.faults.Errorf(entry.KeyAt, "%s has no option %q.%s", o.owner, entry.Key, b.faults.Hint(entry.Key, names))
		case entry.Set:
			b.decodeOption(o, described[i], entry.Value)
		}
	}
	for _, option := range described {
		if _, written := o.written[option.Name]; option.Required && option.Default == nil && !written && !given.Faulty {
			b.faults.Errorf(o.at, "%s needs the option %q: %s", o.owner, option.Name, option.Help)
		}
	}
	if o.sound = !given.Faulty && b.faults.Errors() == before; o.sound {
		b.checkCosts(o, described)
	}
}

// checkCosts looks at the values in a table of costs, which is about the block's attribute.
func (b *Binder) checkCosts(o *options, described []framework.Option) {
	about := slices.IndexFunc(described, func(option framework.Option) bool { return option.Kind == framework.KindAttribute })
	for _, option := range described {
		if table := o.written[option.Name]; about >= 0 && option.Kind == framework.KindCosts && table.Set {
			amounts, _ := o.values[option.Name].(map[string]map[string]float64)
			b.checkChanges(o.values.String(described[about].Name), table, amounts)
		}
	}
}

// checkChanges looks at a table by old and new value, and files its amounts under the units' spellings.
func (b *Binder) checkChanges(attribute string, table expr.Value, amounts map[string]map[string]float64) {
	written := maps.Clone(amounts)
	clear(amounts)
	for _, from := range table.Entries() {
		old := b.value(attribute, from.Key, from.KeyAt)
		for _, to := range from.Entries() {
			next, amount := old, written[from.Key][to.Key]
			if to.Key != from.Key {
				next = b.value(attribute, to.Key, to.KeyAt)
			}
			if other, twice := amounts[old][next]; twice && other != amount {
				b.faults.Errorf(to.KeyAt, "%q after %q is given twice, in two spellings. Delete one", next, old)
			} else if next == old && amount > 0 {
				b.faults.Warnf(to.KeyAt, "%q after %q is not a changeover, so this cost never counts", to.Key, from.Key)
			}
			if amounts[old] == nil {
				amounts[old] = map[string]float64{}
			}
			amounts[old][next] = amount
		}
	}
}

func (b *Binder) decodeOption(o *options, option framework.Option, value expr.Value) {
	if option.Kind == framework.KindPlanFile {
		if path := value.Path(); path != "" {
			o.plans[option.Name] = readPlan(path, value.At, b.input.AsDay != nil, b.faults)
		}
		return
	}
	if b.isTime(option, value) {
		o.values[option.Name] = value.Text()
		return
	}
	before := b.faults.Errors()
	o.values[option.Name] = b.convert(option.Kind, value)
	if b.faults.Errors() > before {
		return
	}
	switch value := o.values[option.Name].(type) {
	case framework.Selector:
		o.attributes = slices.AppendSeq(o.attributes, maps.Keys(value))
	case string:
		if option.Kind == framework.KindAttribute {
			o.attributes = append(o.attributes, value)
			b.input.Model.CheckSpellings(value, b.faults)
		} else if option.OrTime {
			o.timed[option.Name] = value
		}
	}
	_, err := framework.DecodeOptions([]framework.Option{option}, framework.Options{option.Name: o.values[option.Name]})
	if err != nil {
		b.faults.Errorf(value.At, "%s: %v", o.owner, err)
	}
}

func (b *Binder) convert(kind framework.Kind, value expr.Value) any {
	const mostExact = 1<<53 - 1
	switch kind {
	case framework.KindBool:
		return value.Bool()
	case framework.KindNumber:
		number, _ := value.Number()
		return number
	case framework.KindPosition:
		if value.IsText() && !isNumeral(value.Text()) {
			return b.attribute(value.Text(), value.At)
		}
		fallthrough
	case framework.KindInt:
		return int(value.Whole(-mostExact, mostExact))
	case framework.KindAttribute:
		if text := value.Text(); text != "" || value.IsText() {
			return b.attribute(text, value.At)
		}
		return ""
	case framework.KindStrings:
		return value.Texts()
	case framework.KindSelector:
		return b.selector(value)
	case framework.KindCosts:
		return costs(value)
	}
	return value.Text()
}

func isNumeral(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil
}

func costs(value expr.Value) map[string]map[string]float64 {
	table := map[string]map[string]float64{}
	for _, from := range value.Entries() {
		table[from.Key] = map[string]float64{}
		for _, to := range from.Entries() {
			table[from.Key][to.Key] = to.Amount()
		}
	}
	return table
}

// valuesFor returns the options with each plan file's names for one case.
func (b *Binder) valuesFor(o *options, c runner.Case) (framework.Options, bool) {
	if !o.sound || len(o.plans) == 0 {
		return o.values, o.sound
	}
	values := maps.Clone(o.values)
	for name, plan := range o.plans {
		sequence, err := b.sequenceFor(plan, c)
		if !assemble.ReportTable(b.faults, o.written[name].At, err) {
			return nil, false
		}
		if values[name] = namesIn(sequence, c); !o.replays {
			continue
		}
		CheckProducts(c.Problem, b.faults, sequence)
		orders := ShopOrders(c.Problem, sequence, b.faults)
		if orders == nil {
			return nil, false
		} else if orders.IsGiven() && (values.Has("shops") || values.Has("lanes")) {
			b.faults.Errorf(o.written[name].At, "%s: the file has columns for the shops, so leave out shops and lanes", o.owner)
		}
		addShopOrders(values, orders)
	}
	return values, true
}

// blame reports what a method has found wrong, as near to the cause as it can.
func (b *Binder) blame(o *options, c runner.Case, err error) {
	at, owner := o.at, o.owner
	if fault, ok := errors.AsType[*framework.OptionError](err); ok && o.written[fault.Option].Set {
		var inSequence bool
		if at, inSequence = b.locate(o, fault, c); inSequence && len(b.input.Model.DemandNames) > 1 {
			owner += ", demand " + strconv.Quote(c.Demand)
		}
	}
	b.faults.Errorf(at, "%s: %v", owner, err)
}

// locate finds the item or the line at which an option that holds a sequence goes wrong.
func (b *Binder) locate(o *options, fault *framework.OptionError, c runner.Case) (at diag.Place, inSequence bool) {
	value := o.written[fault.Option]
	names := o.values.Strings(fault.Option)
	placeOf := func(position int) diag.Place { return value.Items()[position].At }
	if plan := o.plans[fault.Option]; plan != nil {
		sequence, _ := b.sequenceFor(plan, c) // it has succeeded before
		if orders, _ := sequence.InShops(c.Problem.Shops); orders != nil && orders.IsGiven() && o.replays {
			at, _ := resolve(c, sequence, orders)
			return at, true
		}
		names, placeOf = namesIn(sequence, c), func(position int) diag.Place { return sequence.At(position) }
	}
	if names == nil {
		return value.At, false
	}
	_, err := evaluator.Resolve(c.Problem, names)
	// An OptionError carries only text, and may be about something else.
	if wrong, ok := errors.AsType[*evaluator.SequenceError](err); ok && wrong.Position >= 0 && c.Problem.ShopOf(wrong.Shop) == c.Problem.ShopOf("") && strings.Contains(fault.Message, wrong.Message) {
		return placeOf(wrong.Position), true
	}
	return value.At, true
}
