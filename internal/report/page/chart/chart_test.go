package chart

import (
	"flag"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may still set another
	m.Run()
}

func TestAxesCoverTheirRangeWithAFewRisingTicks(t *testing.T) {
	value := rapid.Custom(func(t *rapid.T) float64 {
		return float64(rapid.IntRange(0, 999).Draw(t, "digits")) * math.Pow10(rapid.IntRange(-12, 40).Draw(t, "power"))
	})
	rapid.Check(t, func(t *rapid.T) {
		a, b := value.Draw(t, "a"), value.Draw(t, "b")
		low, high := min(a, b), max(a, b)
		for _, axis := range []Axis{Linear(low, high, 5), Linear(-high, high, 6), Root(high)} {
			if !(axis.Share(low) >= -1e-9 && axis.Share(high) <= 1+1e-9) || len(axis.Ticks) < 2 || len(axis.Ticks) > 9 {
				t.Fatalf("%+v does not suit %g to %g", axis, low, high)
			}
			for i, tick := range axis.Ticks[1:] {
				if tick.At <= axis.Ticks[i].At {
					t.Fatalf("the ticks of %+v do not rise", axis)
				}
			}
		}
	})
}

func TestShapes(t *testing.T) {
	f := frame{Plot: Plot{X: Axis{Max: 4}, Y: Axis{Max: 10}}, Right: 40, Bottom: 100}
	points := []Point{{X: 1, Y: 2, Low: 1}, {X: 2, Y: 5, Low: 5}, {X: 3, Y: math.NaN()}, {X: 4, Y: 10}}
	for _, c := range []struct {
		series Series
		want   string
	}{
		{Series{Shape: Line, Points: points}, "M10 80L20 50M40 0"},
		{Series{Shape: Steps, Points: points[:2]}, "M0 80H10L10 50H20"},
		{Series{Shape: Band, Points: points[:2]}, "M0 80H10V90H0z"},
	} {
		if got := f.Path(c.series); got != c.want {
			t.Errorf("shape %d is drawn as %s, want %s", c.series.Shape, got, c.want)
		}
	}
}

func TestStripJoinsNeighboursAndShowsTheThinnest(t *testing.T) {
	strip := NewStrip("<b>", 1_200_000)
	strip.Paint("a", -5, 100_000)
	strip.Paint("a", 100_000, 200_000)
	strip.Paint("a", 1_199_999, 1_200_000)
	svg, err := strip.SVG()
	if err != nil || !strings.Contains(string(svg), `d="M0 0H200V1H0zM1197 0H1200V1H1197z"`) || strings.Contains(string(svg), "<b>") {
		t.Errorf("the strip is %s, with error %v", svg, err)
	}
}
