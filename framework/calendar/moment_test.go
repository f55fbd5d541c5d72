package calendar_test

import (
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
)

func TestStampsAreTimesAndNotPositions(t *testing.T) {
	want := time.Date(2026, 3, 2, 6, 15, 0, 0, time.UTC)
	hours, err := calendar.New(framework.Line{CycleTime: 600, Start: want.Add(-time.Hour)}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"202603020615", "20260302061500", "20260302 061500", "20260302T0615"} {
		_, isPosition := calendar.Position(text)
		if span, err := hours.Read(text, dates.Unknown); isPosition || !calendar.IsTime(text) || err != nil || !span.Last.Equal(want) {
			t.Errorf("%s: got %v, %v, and a position: %v", text, span, err, isPosition)
		}
	}
	if _, isPosition := calendar.Position("202602300615"); isPosition {
		t.Error("a stamp on 30 February is a position")
	}
}

func TestWhatMayMeanSomethingElseIsNotGuessed(t *testing.T) {
	hours, err := calendar.New(framework.Line{CycleTime: 600, Start: time.Date(2026, 3, 2, 11, 0, 0, 0, time.UTC), TimeZone: "America/Detroit"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"26-03-03 01:00":         "it may be 2003-03-26 or 2026-03-03",
		"26.03.25":               "it may be 2025-03-26 or 2026-03-25",
		"26.02.26":               "2026-02-26 00:00",
		"25.02.24":               "2024-02-25 00:00",
		"2026-03-02 08:00-10:00": "it may be a stretch of time",
		"2026-03-02T08:00-10:00": "2026-03-02 13:00",
		"2026-03-02 08:00-05:00": "2026-03-02 08:00",
		"1899-12-30 14:00":       "it is a time of day that has lost its date",
		"46083,25":               "it looks like a date that has lost its format",
		"22.15":                  "it is not a time",
	} {
		span, err := hours.Read(text, dates.Unknown)
		got := hours.Text(span.First)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestPlaceholdersAreBlank(t *testing.T) {
	for want, texts := range map[bool]string{
		true:  "|NULL|-|–|00000000|00.00.0000|0000-00-00 00:00:00|1900-01-01 00:00:00.000|12/30/1899|01/01/1753|0001-01-01",
		false: "0|000|0.00|00:00|00:00:00|-3|1900|1900-01-01 14:00|2026-03-02|9999-12-31",
	} {
		for text := range strings.SplitSeq(texts, "|") {
			if calendar.IsBlank(text) != want {
				t.Errorf("%q is blank: want %v", text, want)
			}
		}
	}
}
