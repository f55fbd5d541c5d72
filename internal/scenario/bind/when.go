package bind

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// cutArgument takes what any rule may have out of its options, unless its type has an option of that name.
func cutArgument(name string, given decl.Options, described []framework.Option) (value expr.Value, rest decl.Options) {
	i := slices.IndexFunc(given.Given, func(entry expr.Entry) bool { return entry.Key == name })
	if i < 0 || slices.ContainsFunc(described, func(o framework.Option) bool { return o.Name == name }) {
		return expr.Value{}, given
	}
	return given.Given[i].Value, decl.Options{Given: slices.Delete(slices.Clone(given.Given), i, i+1), Faulty: given.Faulty}
}

// narrow marks the units that meet a rule's condition, and has its selector ask for the mark.
func (b *Binder) narrow(c *criterion, where framework.Selector, value expr.Value) framework.Selector {
	condition := decl.Condition(value)
	if condition == nil || !b.input.Sound {
		return where
	}
	mark := b.input.Model.Mark(condition, value.At, b.faults)
	for test := range condition.Tests() {
		if attribute, known := b.input.Model.Attribute(test.Attribute); known {
			c.tested = append(c.tested, attribute)
		}
	}
	narrowed := framework.Selector{mark: {framework.Holds}}
	maps.Copy(narrowed, where)
	return narrowed
}
