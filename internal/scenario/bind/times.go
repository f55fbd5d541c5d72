package bind

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// dateOrder is the option by which a rule learns how the tables write their dates.
const dateOrder = "date_order"

// isTime reports whether a value is for the method to read as a time or a length of time.
func (b *Binder) isTime(option framework.Option, value expr.Value) bool {
	if !option.OrTime || !value.IsText() && !value.IsNumber() {
		return false
	}
	text := value.Computed().Text()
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
	hours, err := calendar.New(demand.Problem.Line, demand.Problem.Size())
	return firstCell(demand, c, attribute, nil, func(text string) bool {
		if _, isPosition := calendar.Position(text); isPosition || calendar.IsBlank(text) {
			return false
		}
		if err == nil {
			_, err = hours.Read(text, calendar.OrderNamed(c.Options.String(dateOrder)))
		}
		return err != nil
	})
}

// noLimit is a position that stands for any, and is no date.
var noLimit = regexp.MustCompile(`^(9+|10+)$`)

// checkLostDates stops at a due date that has become a number, which no sequence would ever miss.
func (b *Binder) checkLostDates(demand assemble.Demand) {
	if !b.input.Sound {
		return
	}
	size := demand.Problem.Size()
	for _, rule := range demand.Problem.Rules {
		o := b.criteria[rule.Name].options
		for _, attribute := range slices.Sorted(maps.Values(o.timed)) {
			var position int
			if at := firstCell(demand, rule, attribute, o.at, func(text string) (isPosition bool) {
				position, isPosition = calendar.Position(text)
				return isPosition && position > size && position >= calendar.FirstSerial && !noLimit.MatchString(text)
			}); at != nil {
				b.faults.Errorf(at, "%s: the %s %d looks like a date that has lost its format, since the day has only %d positions. Write a date as in 2026-03-02. For no limit, leave it blank",
					o.owner, attribute, position, size)
			}
		}
	}
}

// firstCell returns the cell of the first unit of a rule that has a wanted value, or nil.
// A value that a block gives has no cell, and is placed otherwise.
func firstCell(demand assemble.Demand, c framework.Criterion, attribute string, otherwise diag.Place, wanted func(text string) bool) diag.Place {
	p := demand.Problem
	for _, unit := range p.Units() {
		if text, _ := p.Attribute(unit, attribute); p.Demand[unit.Product] > 0 && c.Where.Matches(p, unit) && wanted(strings.TrimSpace(text)) {
			return cmp.Or(demand.CellOf(unit, attribute), otherwise)
		}
	}
	return nil
}

// checkLastShift stops at a demand that a line with only dated shifts would never finish.
func (b *Binder) checkLastShift(demand assemble.Demand) {
	at, p := b.input.Declared.OnlyDatesAt, demand.Problem
	if at == nil || !b.input.Sound || b.input.AsDay != nil || p.Line.Start.IsZero() || p.Line.CycleTime == 0 {
		return
	}
	hours, err := calendar.New(p.Line, p.Size())
	if err == nil {
		err = hours.RunsOut(p.Size())
	}
	if err != nil {
		b.faults.Errorf(*at, "all the shifts have dates, and %v. Add dates or a weekly shift, or a horizon to choose which orders wait", err)
	}
}
