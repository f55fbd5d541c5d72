package condition

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/fault"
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

// compare is false for a blank. A value with two readings will do if they give one verdict.
func (t *Test) compare(value string) (bool, error) {
	if value == "" {
		return false, nil
	}
	signs := compareNumbers(value, t.Values[0])
	if signs == nil {
		signs = compareDates(value, t.Values[0])
	}
	var verdicts []bool
	for _, sign := range signs {
		verdicts = append(verdicts, strings.Contains(string(t.Operator), "<=>"[sign+1:sign+2]))
	}
	switch verdicts = slices.Compact(verdicts); {
	case len(verdicts) == 1:
		return verdicts[0], nil
	case len(verdicts) > 1:
		return false, &ValueError{t, value, "it can be read in two ways. Write numbers such as 1200 or 1.2, and dates such as 2026-03-02"}
	case numbers(t.Values[0]) != nil:
		return false, &ValueError{t, value, "it is not a number. Mend it, or leave it blank"}
	}
	return false, &ValueError{t, value, "it is not a date. Mend it, or leave it blank"}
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

func compareNumbers(value, limit string) (signs []int) {
	for _, bound := range numbers(limit) {
		for _, reading := range numbers(value) {
			signs = append(signs, cmp.Compare(reading, bound))
		}
	}
	return signs
}

// compareDates goes by whole days, unless the limit has a time.
func compareDates(value, limit string) (signs []int) {
	bound, err := dates.Parse(limit, dates.Unknown)
	if err != nil {
		return nil
	}
	orders := []dates.Order{dates.Unknown}
	if _, err := dates.Parse(value, dates.Unknown); errors.Is(err, dates.ErrAmbiguous) {
		orders = []dates.Order{dates.DayFirst, dates.MonthFirst}
	}
	for _, order := range orders {
		if reading, err := dates.Parse(value, order); err == nil && bound.HasTime {
			signs = append(signs, reading.Compare(bound.Time))
		} else if err == nil {
			signs = append(signs, dates.Day(reading.Time).Compare(bound.Time))
		}
	}
	return signs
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
