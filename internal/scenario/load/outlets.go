package load

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// Outlets says where the plan is to be published.
func (c *Campaign) Outlets() (outlet.Outlets, error) {
	first := c.scenarios[0]
	if first.week == nil && len(c.scenarios) > 1 {
		return outlet.Outlets{}, errors.New("a plan is published for one scenario at a time: name only its file")
	}
	o := outlet.Outlets{Inputs: c.inputs, Suppliers: map[string]map[string]string{}}
	for _, s := range c.scenarios {
		o.Suppliers[s.Name] = s.Model.Suppliers
	}
	for _, block := range first.Declared.Publish {
		o.Blocks = append(o.Blocks, block.Block)
	}
	if w := first.week; w != nil && !slices.Contains(w.published, w.Published.Text) {
		if o.Folder = w.Published.Text; len(w.published) > 0 {
			o.Read = series.Number(w.published[0])
		}
	}
	return o, nil
}

// checkOutlets finds what is wrong with publish blocks, as far as that needs no writing and no connection.
func (l *loader) checkOutlets(scenarios []*scenario) {
	for _, s := range scenarios {
		lines := []*scenario{s}
		if s.week != nil {
			lines = s.week.lines
		}
		if s != lines[0] || s.Model == nil {
			continue
		}
		hasSupplier := slices.ContainsFunc(lines, func(line *scenario) bool { return len(line.Model.Suppliers) > 0 || !line.Model.Complete })
		hasStation := slices.ContainsFunc(lines, func(line *scenario) bool {
			return slices.ContainsFunc(line.Model.Demands, func(d assemble.Demand) bool { return len(d.Problem.Stations) > 0 })
		})
		taken := map[string]bool{}
		if s.week != nil && s.week.Published.Text != "" {
			taken[source.Identity(s.week.Published.Text)] = true
		}
		for _, block := range s.Declared.Publish {
			target := source.Identity(cmp.Or(block.File, block.Folder))
			if block.Table != "" {
				if target = block.Address.String(); block.Address.System == address.SQLite {
					target = source.Identity(block.Address.Path)
				}
				target = fmt.Sprint(target, block.Unset, " ", strings.ToLower(block.Table))
			}
			switch err := outlet.Spare(l.inputs, block.File); {
			case err != nil:
				l.faults.Errorf(block.At, "%v", err)
			case taken[target]:
				l.faults.Errorf(block.At, "something else is published to %s too. Give each output its own place", cmp.Or(block.File, block.Folder, block.Table))
			case block.Kind == outlet.CallOffs && !hasSupplier:
				l.faults.Errorf(block.At, `call-offs are listed by supplier, but no part has one. Give the bill of materials a column headed supplier, or name it in the part's block, as in supplier = "Acme"`)
			case block.Kind == outlet.LineSide && !hasStation:
				l.faults.Errorf(block.At, "line-side lists are for stations, but the scenario has none. Add station blocks, or a table of times")
			}
			taken[target] = true
		}
	}
}
