package assemble

import (
	"maps"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
)

func (a *assembler) eachSupply(visit func(*content)) {
	a.each(func(item any) {
		if c, ok := item.(*content); ok && c.Kind == decl.Supply {
			visit(c)
		}
	})
}

// findSupplied marks the parts whose use matters to supply, whether they are kept level or not.
func (a *assembler) findSupplied() {
	a.supplied = make([]bool, len(a.parts.names))
	for part, block := range a.partBlocks {
		a.supplied[part] = block.LeadTime > 0 || block.Container > 0
	}
	a.eachSupply(func(c *content) {
		if a.Bank != nil {
			a.Bank.noteSupply(c)
		}
		for _, delivery := range c.Supply.Deliveries {
			if part, known := a.parts.index[delivery.Part.Text]; known {
				a.supplied[part] = true
			} else if a.Complete && a.Bank == nil {
				a.faults.Errorf(delivery.Part.At, "there is no part %q.%s", delivery.Part.Text, a.faults.Hint(delivery.Part.Text, a.parts.names))
			}
		}
	})
}

// supply leaves out the parts that never come to the line.
func (a *assembler) supply(line *framework.Problem) (deliveries []framework.Delivery) {
	hours := sync.OnceValues(func() (*calendar.Calendar, error) { return calendar.New(line.Line, 1) })
	onLine := map[string]bool{}
	for _, part := range slices.Concat(line.Parts, line.OtherParts) {
		onLine[part.Name] = true
	}
	a.eachSupply(func(c *content) {
		warned := false
		for _, row := range c.Supply.Deliveries {
			var span calendar.Span
			if row.Time.Text != "" {
				clock, err := hours()
				if err != nil {
					if !a.scenario.FaultyData {
						a.faults.Errorf(row.Time.At, "this delivery has a time, but %v", err)
					}
					return
				}
				if calendar.IsBlank(row.Time.Text) {
					a.faults.Errorf(row.Time.At, "%q stands for no date. Give the time of the delivery, or leave it blank if the pieces are in stock", row.Time.Text)
				} else if span, err = clock.Read(row.Time.Text, c.Supply.DateOrder); err != nil {
					a.faults.Errorf(row.Time.At, "the time %q: %v", row.Time.Text, err)
				} else if span.Last.After(span.First) && span.Last.After(clock.Start()) && !warned {
					warned = true
					a.faults.Warnf(row.Time.At, "%q has no time of day, so the pieces count as there when that day begins. Add the time if they come later", row.Time.Text)
				}
			}
			if onLine[row.Part.Text] {
				deliveries = append(deliveries, framework.Delivery{Part: row.Part.Text, Quantity: row.Quantity, Time: span.First})
			}
		}
	})
	return deliveries
}

// numberOthers does for the parts that are only supplied what [assembler.renumberParts] does for the rest.
func (a *assembler) numberOthers() (others []int) {
	builds, numbers := map[*build]bool{}, map[int]int{}
	for _, b := range a.builds {
		if !builds[b] {
			builds[b] = true
			for _, use := range b.others {
				numbers[use.Part] = 0
			}
		}
	}
	others = slices.Sorted(maps.Keys(numbers))
	for number, part := range others {
		numbers[part] = number
	}
	for b := range builds {
		for i, use := range b.others {
			b.others[i].Part = numbers[use.Part]
		}
	}
	return others
}
