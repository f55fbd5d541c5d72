package workbook

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/report/plantable"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Holds reports an error if a plan for the cases, of so many units in all, would not fit its sheet.
func Holds(cases []runner.Case, units int) error {
	names, shops := map[string]bool{}, map[string]bool{}
	attributesFit := func(attributes map[string]string) error {
		for name, value := range attributes {
			if !names[name] {
				if err := sheets.Fits(heading.AttributePrefix + name); err != nil {
					return err
				}
			}
			if names[name] = true; sheets.Fits(value) != nil {
				return fmt.Errorf("attribute %.40q: %w", name, sheets.Fits(value))
			}
		}
		return nil
	}
	for _, c := range cases {
		if err := cmp.Or(sheets.Fits(c.Scenario), sheets.Fits(c.Demand)); err != nil {
			return err
		}
		for _, s := range c.Problem.Shops {
			if shops[s.Name] = true; sheets.Fits(s.Name+heading.ShopPosition) != nil {
				return fmt.Errorf("shop %.40q of %s: %w", s.Name, c.Scenario, sheets.Fits(s.Name+heading.ShopPosition))
			}
		}
		for i, product := range c.Problem.Products {
			if c.Problem.Demand[i] == 0 {
				continue
			}
			if err := cmp.Or(sheets.Fits(product.Name), attributesFit(product.Attributes)); err != nil {
				return fmt.Errorf("product %.40q of %s: %w", product.Name, c.Scenario, err)
			}
		}
		for _, unit := range c.Problem.Orders {
			if err := cmp.Or(sheets.Fits(unit.Order), attributesFit(unit.Attributes)); err != nil {
				return fmt.Errorf("order %.40q of %s: %w", unit.Order, c.Scenario, err)
			}
		}
	}
	if room := sheets.MaxColumns - len(plantable.OwnColumns()) - 3*len(shops); len(names) > room {
		return fmt.Errorf("the plan has %d attributes, and an Excel sheet has columns for %d: write a .csv instead", len(names), room)
	}
	return holdsUnits(units)
}

func holdsUnits(units int) error {
	if units > sheets.MaxRows {
		return fmt.Errorf("the plan has %d units, and an Excel sheet holds %d: write a .csv instead", units, sheets.MaxRows)
	}
	return nil
}
