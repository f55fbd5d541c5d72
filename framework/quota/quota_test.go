package quota_test

import (
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/quota"
)

func TestHoursUnderWayAtTheStart(t *testing.T) {
	for name, c := range map[string]struct {
		hour, units int
		from, to    string
		start, end  int
	}{
		"the rest of a shift":         {9, 8, "06:00", "13:59", 0, 5},
		"not tomorrow's first hours":  {9, 24, "06:00", "13:59", 0, 5},
		"the rest of a night":         {2, 8, "22:00", "05:59", 0, 4},
		"not the tail of last night":  {6, 24, "22:00", "07:00", 16, 24},
		"hours that begin with start": {6, 48, "06:00", "13:59", 0, 8},
		"hours that are over":         {15, 24, "06:00", "13:59", 15, 23},
	} {
		p := &framework.Problem{
			Line:   framework.Line{CycleTime: 3600, Start: time.Date(2026, 3, 2, c.hour, 0, 0, 0, time.UTC)},
			Demand: []int{c.units},
		}
		got, err := quota.Periods(p, framework.Options{"from": c.from, "to": c.to})
		if want := []quota.Period{{Start: c.start, End: c.end, Full: true}}; err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v, want %v", name, got, err, want)
		}
	}
}

func TestHoursThatEndAtTheStartAreOver(t *testing.T) {
	p := &framework.Problem{Line: framework.Line{CycleTime: 3600, Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)}, Demand: []int{8}}
	if _, applies := quota.Fit(p, framework.Options{"from": "22:00", "to": "06:00"}); applies {
		t.Error("a night's quota applies to the early shift")
	}
}
