package calendar_test

import (
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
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
