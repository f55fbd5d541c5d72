package bind

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/language/assemble"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/language/expr"
)

// dateOrder is the option by which a rule learns how the tables write their dates.
const dateOrder = "date_order"

// isTime reports whether a value is for the method to read as a time or a length of time.
func (b *Binder) isTime(option framework.Option, value expr.Value) bool {
	if !option.OrTime || !value.IsText() {
		return false
	}
	text := value.Text()
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return calendar.IsTime(text)
	}
	if _, isAttribute := b.input.Model.Attribute(text); option.Kind != framework.KindPosition || isAttribute {
		return option.Kind != framework.KindPosition
	}
	if !calendar.IsTime(text) && text != "" && headed.IsDigit(text[0]) && b.input.Model.Complete {
		value.Errorf(`must be a position, an attribute or a time such as "2026-03-02 14:30", and %q is none of them`, text)
		return true
	}
	return calendar.IsTime(text)
}

// withDateOrder hands on what a demand's tables know about the dates in a rule's attributes.
func withDateOrder(o *options, values framework.Options, demand assemble.Demand) framework.Options {
	if !o.takesDateOrder || values.Has(dateOrder) {
		return values
	}
	if order := demand.DateOrder(slices.Sorted(maps.Values(o.timed))); order != "" {
		values = maps.Clone(values)
		values[dateOrder] = order
	}
	return values
}

// blameCell reports a rule's fault at the cell that causes it, if one does.
func (b *Binder) blameCell(o *options, demand assemble.Demand, fault *evaluator.CriterionError) bool {
	wrong, ok := errors.AsType[*framework.OptionError](fault.Err)
	rule := slices.IndexFunc(demand.Problem.Rules, func(c framework.Criterion) bool { return c.Name == fault.Name })
	if !ok || rule < 0 || o.timed[wrong.Option] == "" {
		return false
	}
	at := unreadableCell(demand, demand.Problem.Rules[rule], o.timed[wrong.Option])
	if at != nil {
		b.faults.Errorf(at, "%s: %v", o.owner, wrong)
	}
	return at != nil
}

// unreadableCell finds the first selected unit whose attribute is neither a position nor a time.
func unreadableCell(demand assemble.Demand, c framework.Criterion, attribute string) diag.Place {
	p := demand.Problem
	hours, err := calendar.New(p.Line, p.Size())
	for _, unit := range p.Units() {
		text, _ := p.Attribute(unit, attribute)
		if _, isPosition := calendar.Position(strings.TrimSpace(text)); isPosition || text == "" || p.Demand[unit.Product] == 0 || !c.Where.Matches(p, unit) {
			continue
		}
		if err == nil {
			_, err = hours.Read(text, calendar.OrderNamed(c.Options.String(dateOrder)))
		}
		if err != nil {
			return demand.CellOf(unit, attribute)
		}
	}
	return nil
}
