package shape

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
)

// deadlines turns the limits of a [Slot] into positions. It knows and blames them by the names of their options.
type deadlines struct {
	problem  *framework.Problem
	options  framework.Options
	size     int
	leadTime float64
	hours    func() (*calendar.Calendar, error)
	// spans holds the options that are times themselves, and not attributes.
	spans map[string]calendar.Span
	// known holds what has been read, by option and text. Many orders share a date.
	known map[[2]string]deadline
}

// deadline is a position from 1, and the time that it stands for if there is one.
type deadline struct {
	position int
	time     string
	blank    bool
}

func newDeadlines(p *framework.Problem, s Slot) (*deadlines, error) {
	o := options(framework.Options{"earliest": s.Earliest, "latest": s.Latest, "lead_time": s.LeadTime, "date_order": s.DateOrder})
	d := &deadlines{problem: p, options: o, size: p.Size(), leadTime: o.Number("lead_time"), known: map[[2]string]deadline{}}
	d.hours = sync.OnceValues(func() (*calendar.Calendar, error) { return calendar.For(p) })
	switch text := s.LeadTime.(type) {
	case nil, float64:
	case string:
		var ok bool
		if d.leadTime, ok = calendar.Seconds(text); !ok {
			return nil, &framework.OptionError{Option: "lead_time", Message: fmt.Sprintf(`%q is not a number of seconds, or a duration such as "1h30m"`, text)}
		}
	default:
		return nil, fmt.Errorf("a shape's LeadTime is a float64 or a string, not %T", text)
	}
	if o.Has("lead_time") && o.String("latest") == "" {
		return nil, &framework.OptionError{Option: "lead_time", Message: "it counts back from a time: give one as latest"}
	}
	if latest := o.Int("latest"); latest > 0 && o.Int("earliest") > latest {
		return nil, &framework.OptionError{Option: "earliest", Message: fmt.Sprintf("%d is after latest, which is %d", o.Int("earliest"), latest)}
	}
	if min(o.Int("earliest"), o.Int("latest")) < 0 {
		return nil, errors.New("a slot's positions count from 1")
	}
	return d, cmp.Or(checkPlace("Earliest", s.Earliest), checkPlace("Latest", s.Latest), d.checkTimes())
}

// checkTimes reads the times that the options give themselves, even if no unit is selected.
func (d *deadlines) checkTimes() error {
	d.spans = map[string]calendar.Span{}
	for _, option := range []string{"earliest", "latest"} {
		if text := d.options.String(option); calendar.IsTime(text) {
			span, err := d.span(text, dates.Unknown)
			if err != nil {
				return &framework.OptionError{Option: option, Message: fmt.Sprintf("%q: %v", text, err)}
			}
			d.spans[option] = span
		}
	}
	if len(d.spans) == 2 && d.spans["earliest"].First.After(d.spans["latest"].Last) {
		return &framework.OptionError{Option: "earliest", Message: fmt.Sprintf("%s is after latest, which is %s", d.options["earliest"], d.options["latest"])}
	}
	return nil
}

func (d *deadlines) span(text string, order dates.Order) (calendar.Span, error) {
	hours, err := d.hours()
	if err != nil {
		return calendar.Span{}, fmt.Errorf("it is a time, but %w", err)
	}
	return hours.Read(text, order)
}

// written returns the text that limits a unit: the option's own, or that of its attribute.
func (d *deadlines) written(unit framework.Unit, option string) string {
	text := d.options.String(option)
	if _, isTime := d.spans[option]; !isTime {
		text, _ = d.problem.Attribute(unit, text)
	}
	return strings.TrimSpace(text)
}

func (d *deadlines) slots(unit framework.Unit) (slots, error) {
	s := slots{0, d.size - 1}
	err := cmp.Or(d.read(unit, "earliest", &s.first), d.read(unit, "latest", &s.last))
	return slots{max(s.first, 0), min(s.last, d.size-1)}, err
}

// read leaves slot as it is if the option is unset, or the unit's attribute is blank.
func (d *deadlines) read(unit framework.Unit, option string, slot *int) error {
	if position := d.options.Int(option); position > 0 {
		*slot = position - 1 - d.problem.Passed()
	}
	text := d.written(unit, option)
	if d.options.String(option) == "" || text == "" {
		return nil
	}
	found, known := d.known[[2]string{option, text}]
	if !known {
		var err error
		if found, err = d.parse(text, option); err != nil {
			return &framework.OptionError{Option: option, Message: fmt.Sprintf("%q has %s %q: %v", nameOf(d.problem, unit), d.options[option], text, err)}
		}
		d.known[[2]string{option, text}] = found
	}
	if !found.blank {
		*slot = found.position - 1
	}
	return nil
}

func (d *deadlines) parse(text, option string) (deadline, error) {
	if position, ok := calendar.Position(text); ok {
		if d.leadTime > 0 && option == "latest" && position <= framework.MaxUnits {
			return deadline{}, errors.New("it is a position, and lead_time needs a time")
		}
		return deadline{position: position - d.problem.Passed()}, nil
	}
	if calendar.IsBlank(text) {
		return deadline{blank: true}, nil
	}
	if !calendar.IsTime(text) {
		return deadline{}, calendar.NoPosition(text)
	}
	span, err := d.span(text, calendar.OrderNamed(d.options.String("date_order")))
	if err != nil {
		return deadline{}, err
	}
	hours, _ := d.hours()
	if option == "latest" {
		return deadline{position: hours.DoneBy(span.Last, d.leadTime, d.size), time: text}, nil
	}
	// A release after the day scores its true distance, as a position there does.
	return deadline{position: hours.LaunchedBefore(span.First, d.size+framework.MaxUnits) + 1, time: text}, nil
}

// text says what limits a unit, given its slot from 0.
func (d *deadlines) text(unit framework.Unit, option string, slot int) string {
	switch time := d.known[[2]string{option, d.written(unit, option)}].time; {
	case time == "":
		return fmt.Sprintf("position %d", slot+1)
	case slot < 0:
		return time + ", which even position 1 misses"
	case slot >= d.size+framework.MaxUnits: // as far as launches are counted
		return time + ", which is far beyond the day"
	default:
		return fmt.Sprintf("%s, which means position %d", time, slot+1)
	}
}
