package condition

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// ValueError says that an attribute has a value which < and its like cannot compare.
type ValueError struct {
	Test  *Test
	Value string
	why   string
}

func (e *ValueError) Error() string {
	return fmt.Sprintf("%s %s %s cannot be judged for %s: %s", Name(e.Test.Attribute), e.Test.Operator, e.Test.Values[0], fault.Quote(e.Value), e.why)
}

// ordinal is a value's readings as a number and as a date. Each may have two.
type ordinal struct {
	text    string
	numbers []float64
	// instants and days are in seconds, the second without the time of day.
	instants, days []float64
	hasTime        bool
}

func newOrdinal(text string) ordinal {
	o := ordinal{text: text, numbers: numbers(text)}
	orders := []dates.Order{dates.Unknown}
	if _, err := dates.Parse(text, dates.Unknown); errors.Is(err, dates.ErrAmbiguous) {
		orders = []dates.Order{dates.DayFirst, dates.MonthFirst}
	}
	for _, order := range orders {
		if moment, err := dates.Parse(text, order); err == nil {
			o.instants, o.days, o.hasTime = append(o.instants, float64(moment.Unix())), append(o.days, float64(dates.Day(moment.Time).Unix())), moment.HasTime
		}
	}
	return o
}

// compare is false for a blank. Dates go by whole days, unless the limit has a time. A value
// with two readings will do if they give one verdict.
func (t *Test) compare(value, limit *ordinal) (bool, error) {
	readings, bounds := value.numbers, limit.numbers
	if len(readings) == 0 || len(bounds) == 0 {
		if readings, bounds = value.days, limit.instants; limit.hasTime {
			readings = value.instants
		}
	}
	switch {
	case value.text == "":
		return false, nil
	case len(readings) > 0 && len(bounds) > 0:
		verdict := t.Operator.holds(readings[0], bounds[0])
		if len(readings) > 1 && t.Operator.holds(readings[1], bounds[0]) != verdict {
			return false, &ValueError{t, value.text, "it can be read in two ways. Write numbers such as 1200 or 1.2, and dates such as 2026-03-02"}
		}
		return verdict, nil
	case len(limit.numbers) > 0:
		return false, &ValueError{t, value.text, "it is not a number. Correct it, or leave it blank"}
	}
	return false, &ValueError{t, value.text, "it is not a date. Correct it, or leave it blank"}
}

func (o Operator) holds(a, b float64) bool {
	if a == b {
		return len(o) == len("<=")
	}
	return a < b == (o[0] == '<')
}

var (
	plainNumber  = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
	commaGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})$`)
)

// numbers returns the readings of a text as a number: 1,200 has two.
func numbers(text string) (readings []float64) {
	add := func(plain string) {
		if value, err := strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64); err == nil {
			readings = append(readings, value)
		}
	}
	if plainNumber.MatchString(text) {
		add(text)
	}
	if commaGrouped.MatchString(text) {
		add(strings.ReplaceAll(text, ",", ""))
	} else if pointGrouped.MatchString(text) {
		add(strings.ReplaceAll(text, ".", ""))
	}
	return readings
}

// checkLimit refuses what stands after < and its like, unless it is one number or one date.
func checkLimit(limit string) error {
	_, err := dates.Parse(limit, dates.Unknown)
	switch {
	case len(numbers(limit)) == 1 || err == nil:
		return nil
	case len(numbers(limit)) > 1 || errors.Is(err, dates.ErrAmbiguous):
		return fmt.Errorf("%s can be read in two ways. Write a number such as 1200 or 1.2, or a date such as 2026-03-02", fault.Quote(limit))
	}
	return fmt.Errorf("%s is neither a number nor a date, so only = and <> can compare it", fault.Quote(limit))
}
