package assemble

import (
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// supply puts the deliveries on the line's clock. It leaves out the parts that never come to the line.
func (a *assembler) supply(line *framework.Problem) (deliveries []framework.Delivery) {
	onLine := map[string]bool{}
	for _, part := range slices.Concat(line.Parts, line.OtherParts) {
		onLine[part.Name] = true
	}
	for _, c := range a.tablesOf(decl.Supply) {
		if arrives := c.Source.Arrives; arrives != "" && !calendar.IsClock(arrives) {
			a.faults.Errorf(c.At, `arrives = %q is not a time of day. Write it as in arrives = "06:00"`, arrives)
			continue
		}
		t := &timetable{assembler: a, content: c, line: line.Line}
		for _, row := range c.Supply.Deliveries {
			if onLine[row.Part.Text] {
				deliveries = append(deliveries, t.delivery(row))
			}
		}
	}
	for _, part := range a.outOfStock {
		if name := a.parts.names[part]; onLine[name] {
			deliveries = append(deliveries, framework.Delivery{Part: name})
		}
	}
	return deliveries
}

// timetable reads the times of one supply table.
type timetable struct {
	*assembler
	content *content
	line    framework.Line
	// Both are nil until a row has a time.
	hours   *calendar.Calendar
	noHours error
}

func (t *timetable) delivery(row table.Delivery) framework.Delivery {
	delivery := framework.Delivery{Part: row.Part.Text, Quantity: row.Quantity}
	if text := row.Expires.Text; !calendar.IsBlank(text) && !headed.IsNull(text) && !t.isNever(row.Expires) {
		delivery.Expires = t.read(row.Expires, "these pieces expire").First
	}
	switch {
	case row.Time.Text == "":
	case calendar.IsBlank(row.Time.Text):
		t.faults.Errorf(row.Time.At, "%q is a placeholder, and not a real date. Give the time of the delivery, or leave it blank if the pieces are in stock", row.Time.Text)
	case t.isNever(row.Time):
		delivery.Quantity = 0
	default:
		delivery.Time = t.arrival(t.read(row.Time, "this delivery has a time"))
	}
	return delivery
}

// arrival takes a date alone for its end, unless the table says when its deliveries arrive.
func (t *timetable) arrival(span calendar.Span) time.Time {
	if !span.Last.After(span.First) {
		return span.First
	}
	if arrives := t.content.Source.Arrives; arrives != "" {
		span, _ = t.hours.ReadFrom(arrives, span.First) // it is a time of day
		return span.First
	}
	return span.Last.Add(1)
}

// isNever is true of that word, and of the last date that a system can hold.
func (t *timetable) isNever(cell headed.Name) bool {
	moment, err := dates.Parse(cell.Text, t.content.Supply.DateOrder)
	return err == nil && moment.Year() >= 9999 || strings.EqualFold(cell.Text, "never")
}

// read returns the zero span after a fault. What says why the line needs a clock.
func (t *timetable) read(cell headed.Name, what string) calendar.Span {
	if t.hours == nil && t.noHours == nil {
		if t.hours, t.noHours = calendar.New(t.line, 1); t.noHours != nil && !t.scenario.FaultyData {
			t.faults.Errorf(cell.At, "%s, but %v", what, t.noHours)
		}
	}
	if t.noHours != nil {
		return calendar.Span{}
	}
	span, err := t.hours.Read(cell.Text, t.content.Supply.DateOrder)
	if err != nil {
		t.faults.Errorf(cell.At, "the time %q: %v", cell.Text, err)
		return calendar.Span{}
	}
	return span
}
