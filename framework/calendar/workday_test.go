package calendar

import (
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

func TestWorkDay(t *testing.T) {
	saturday := time.Date(2026, 3, 28, 0, 0, 0, 0, time.UTC)
	night, early := framework.Period{From: 22 * time.Hour, To: 6 * time.Hour}, framework.Period{From: 6 * time.Hour, To: 14 * time.Hour}
	for name, c := range map[string]struct {
		line   framework.Line
		launch string
		slots  int
	}{
		"no shifts":       {framework.Line{CycleTime: 3600}, "00:00", 24},
		"past midnight":   {framework.Line{CycleTime: 3600, Shifts: []framework.Period{night, early}}, "06:00", 16},
		"the clock jumps": {framework.Line{CycleTime: 3600, Shifts: []framework.Period{night}, TimeZone: "Europe/Prague"}, "22:00", 7},
		"a night's break": {framework.Line{CycleTime: 3600, Shifts: []framework.Period{night}, Breaks: []framework.Period{{From: 2 * time.Hour, To: 150 * time.Minute}}}, "22:00", 7},
		"a late start":    {framework.Line{CycleTime: 3600, Shifts: []framework.Period{early}, Start: saturday.Add(11 * time.Hour)}, "11:00", 3},
		"a rounded cycle": {framework.Line{CycleTime: 443.077, Shifts: []framework.Period{night, early}}, "06:00", 130},
		"closed":          {framework.Line{CycleTime: 3600, Shifts: []framework.Period{night}, Closed: []time.Time{saturday}}, "00:00", 0},
	} {
		if launch, slots := WorkDay(c.line, saturday); launch.Format("15:04") != c.launch || slots != c.slots {
			t.Errorf("%s: %d slots from %v", name, slots, launch)
		}
	}
}

func TestABreakInTheHourThatComesTwiceKeepsItsLength(t *testing.T) {
	for _, c := range []struct {
		date     string
		from, to float64
		slots    int
	}{
		{"2026-10-17", 2.5, 3, 30}, {"2026-10-24", 2.5, 3, 34}, {"2026-10-24", 2.75, 3.25, 34},
		{"2026-10-24", 2.25, 2.75, 34}, {"2026-10-24", 1.75, 2.25, 34}, {"2026-10-24", 2.5, 6, 22},
	} {
		line := framework.Line{CycleTime: 900, TimeZone: "Europe/Prague", Shifts: []framework.Period{hours(22, 6)}, Breaks: []framework.Period{hours(c.from, c.to)}}
		if _, slots := WorkDay(line, at(c.date+" 00:00:00")); slots != c.slots {
			t.Errorf("%+v: got %d slots", c, slots)
		}
	}
}
