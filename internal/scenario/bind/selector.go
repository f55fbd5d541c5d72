package bind

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// attribute returns an attribute's name as the problems spell it.
func (b *Binder) attribute(name string, at diag.Place) string {
	model := b.input.Model
	spelled, known := model.Attribute(name)
	if !known && model.Complete {
		b.faults.Errorf(at, "there is no attribute %q.%s", name, b.faults.Hint(name, model.Attributes()))
	}
	model.Use(spelled, b.faults)
	return spelled
}

func (b *Binder) selector(value expr.Value) framework.Selector {
	if !value.Set {
		return nil
	}
	selector, first := framework.Selector{}, map[string]diag.Place{}
	for _, entry := range value.Entries() {
		attribute := b.attribute(entry.Key, entry.KeyAt)
		if first[attribute] != nil {
			b.faults.Errorf(entry.KeyAt, "duplicate attribute %q: it is first named at %s", entry.Key, diag.Cite(first[attribute]))
		}
		first[attribute] = entry.KeyAt
		wanted := []expr.Value{entry.Value}
		if entry.IsList() {
			wanted = entry.Items()
		}
		selector[attribute] = make([]string, len(wanted))
		for i, value := range wanted {
			before := b.faults.Errors()
			if selector[attribute][i] = value.Text(); b.faults.Errors() == before {
				selector[attribute][i] = b.value(attribute, selector[attribute][i], value.At)
			}
		}
		if len(wanted) == 0 {
			b.faults.Warnf(entry.At, "the list is empty, so no unit is selected")
		}
	}
	return selector
}

// value returns a value as the units spell it. One that none has only draws a warning: a rule may
// stand in the file on days when nothing is subject to it.
func (b *Binder) value(attribute, written string, at diag.Place) string {
	model, before := b.input.Model, b.faults.Errors()
	if _, known := model.Attribute(attribute); !known || !b.input.Sound || len(model.Demands) == 0 {
		return written
	}
	value := model.Spell(attribute, written, at, b.faults)
	if model.HasValue(attribute, value) || b.faults.Errors() > before {
		return value
	}
	hint := ""
	if b.faults.ShowingWarnings() {
		hint = suggest.Hint(value, slices.DeleteFunc(slices.Sorted(maps.Keys(model.Values(attribute))), func(v string) bool { return v == "" }))
	}
	b.faults.Warnf(at, "no unit has %s = %q.%s", attribute, value, hint)
	return value
}
