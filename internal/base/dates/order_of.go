package dates

import (
	"slices"
	"time"
)

// OrderOf returns the only order in which some texts are all dates, or else the only one in which all their days are expected.
func OrderOf(texts []string, expected func(day time.Time) bool) Order {
	for _, fits := range []func(time.Time) bool{func(time.Time) bool { return true }, expected} {
		orders := slices.DeleteFunc([]Order{DayFirst, MonthFirst}, func(order Order) bool {
			return slices.ContainsFunc(texts, func(text string) bool {
				date, err := Parse(text, order)
				return err != nil || !fits(Day(date.Time))
			})
		})
		if len(orders) == 1 {
			return orders[0]
		}
	}
	return Unknown
}
