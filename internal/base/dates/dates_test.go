package dates

import (
	"errors"
	"strings"
	"testing"
	"time"
)

func TestSpellings(t *testing.T) {
	for want, spellings := range map[string]string{
		"2026-03-02T00:00:00Z":      "2026-03-02|2026/3/2|20260302|2.3.2026|02.03.26|2. 3. 2026|02-MAR-26|2 March 2026|2. März 2026|Mar 2, 2026|March 2nd, 2026|2nd Mar 26|2. 3.26|Monday, March 2, 2026",
		"2026-03-31T00:00:00Z":      "31/03/2026|3/31/26|31-03-2026|03.31.2026|2026-03-30 24:00",
		"2026-03-03T00:05:00Z":      "03/03/2026 12:05 AM|2026-03-03T00:05|3.3.2026, 0:05:00,000",
		"2026-03-02T18:30:07Z":      "2026-03-02 18:30:07.250|2026-03-02 6:30:07 pm|2026-03-02T18:30:07Z",
		"2026-03-02T06:00:00-03:30": "2026-03-02T06:00-03:30|2026-03-02 06:00:00 -0330",
		"9999-12-31T00:00:00Z":      "99991231|31.12.9999|12/31/9999",
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			got, err := Parse(text, Unknown)
			if err != nil || got.Format(time.RFC3339) != want || got.HasTime != strings.Contains(text, ":") {
				t.Errorf("%q is %+v, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestClocksOfOtherCountriesAndSystems(t *testing.T) {
	for _, text := range []string{
		"2.3.2026 22.15", "2026-03-02 22h15", "02.03.2026 22:15 Uhr", "2026-03-02-22.15.00.000000", "02MAR2026:22:15:00", "2026-03-02_22:15",
		"Mar 2, 2026 at 10:15 p.m.", "Mar 2, 2026, 10:15\u202fPM", "Mon, 02 Mar 2026 22:15:00 GMT", "Mon Mar 02 2026 23:15:00 GMT+0100",
	} {
		if got, err := Parse(text, Unknown); err != nil || !got.Equal(time.Date(2026, 3, 2, 22, 15, 0, 0, time.UTC)) || got.HasOffset != strings.Contains(text, "GMT") {
			t.Errorf("%q is %+v, %v", text, got, err)
		}
	}
}

func TestTwoDigitYears(t *testing.T) {
	for text, want := range map[string]int{
		"15-MAR-98": 1998, "01.01.70": 1970, "01-JAN-50": 1950, "31.12.98": 1998, "30-JUN-99": 1999, "1.1.00": 2000,
		"12/31/40": 2040, "30.06.49": 2049, "12/31/50": 2050, "31-DEC-99": 2099, "12/31/99": 2099,
	} {
		if got, err := Parse(text, Unknown); err != nil || got.Year() != want {
			t.Errorf("%s is %v, %v; want %d", text, got, err, want)
		}
	}
}

func TestWhatIsNoDate(t *testing.T) {
	for _, text := range []string{"", "1.1.1", "2026-02-30", "13/13/2026", "12345678", "2026-03-02 25:00", "2026-03-02 13:00 pm", "2 Smarch 2026", "06:00:00",
		"2026-03-02T22:15+25:00", "2026-03-02T22:15+01:99", "2026-03-02-01"} {
		if got, err := Parse(text, Unknown); !errors.Is(err, ErrNoDate) {
			t.Errorf("%q is %v, %v", text, got, err)
		}
	}
}

func TestTheOrderIsNeverGuessed(t *testing.T) {
	if _, err := Parse("03/04/2026", Unknown); !errors.Is(err, ErrAmbiguous) {
		t.Errorf("got %v", err)
	}
	for order, month := range map[Order]time.Month{DayFirst: time.April, MonthFirst: time.March} {
		if got, _ := Parse("03/04/2026", order); got.Month() != month {
			t.Errorf("in order %d it is %v", order, got)
		}
	}
	for text, want := range map[string]Order{"31/12/2026": DayFirst, "12/31/2026": MonthFirst, "03/04/2026": Unknown, "2026-12-31": Unknown} {
		if got := Proves(text); got != want {
			t.Errorf("%s proves %d, want %d", text, got, want)
		}
	}
}
