package numfmt

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

func TestFormats(t *testing.T) {
	for code, want := range map[string]Format{
		"General": {}, "@": {}, "0.00": {}, "#,##0": {}, "0%": {unit: "%"}, `0.0\ %`: {unit: "%"}, `0.0" %"`: {}, `0.0 "Std."`: {unit: "Std."},
		"0.00E+00": {}, `0.0" days"`: {unit: "days"}, `[Red]0.0\h`: {unit: "h"},
		`0.0\ \m\i\n`: {unit: "min"}, `General" min"`: {unit: "min"}, `"min "0.0`: {unit: "min"}, `#,##0.0 "s";-0.0`: {unit: "s"},
		`_(* #,##0_);_(* \(#,##0\);_(* "-"_);_(@_)`: {},
		"dd.mm.yyyy": {date: true}, "mmm": {date: true}, `[$-409]d\-mmm;@`: {date: true}, "yyyy-mm-dd hh:mm": {date: true},
		"h:mm": {clock: sheet.HoursMinutes}, `[$-409]h:mm\ AM/PM`: {clock: sheet.HoursMinutes}, "[h]:mm:ss": {clock: sheet.HoursMinutesSeconds},
		"HH:MM:SS": {clock: sheet.HoursMinutesSeconds}, "mm:ss.0": {clock: sheet.MinutesSeconds}, "[s]": {clock: sheet.MinutesSeconds},
	} {
		if got := Parse(code); got != want {
			t.Errorf("%s: got %+v, want %+v", code, got, want)
		}
	}
}

func TestEastAsianFormats(t *testing.T) {
	const seconds95, day = "0.001099537037", "46083"
	for _, c := range []struct{ id, stored, want string }{
		{"32", "0.25", "6:00"}, {"33", seconds95, "0:01:35"}, {"34", "0.25", "6:00"}, {"35", seconds95, "0:01:35"}, {"55", "0.25", "6:00"},
		{"56", seconds95, "0:01:35"}, {"78", seconds95, "1:35"}, {"31", day, "2026-03-02"}, {"34", day, "2026-03-02"},
		{"56", day, "2026-03-02"}, {"35", day + ".25", "2026-03-02 06:00:00"}, {"71", day, "2026-03-02"},
	} {
		if got, _ := BuiltIn(c.id).Number(c.stored, false); got.Text != c.want {
			t.Errorf("%s in format %s is %+v, want %s", c.stored, c.id, got, c.want)
		}
	}
}

func TestIdentifiers(t *testing.T) {
	for _, c := range []struct{ code, stored, want string }{
		{`###\-##0`, "123456", "123-456"}, {`###\-###`, "1234567", "1234-567"}, {`##"/"00`, "107", "1/07"},
		{"[$-10409]00000", "101", "00101"}, {"000-000", "7", "000-007"}, {`"P"#`, "7", "P7"}, {"00000;@", "7", "00007"},
		{`#\ ##0`, "1200", "1200"}, {`#" kg"`, "5", "5"}, {"#", "0", "0"}, {"[$€-407]000", "5", "5"}, {"000", "1.5", "1.5"},
	} {
		if got, _ := Parse(c.code).Number(c.stored, false); got.Text != c.want {
			t.Errorf("%s as %s is %q, want %q", c.stored, c.code, got.Text, c.want)
		}
	}
}

func TestISO(t *testing.T) {
	for _, c := range []struct {
		code, stored, want string
		seconds            float64
	}{
		{"[h]:mm:ss", "PT0H0M58.000S", "0:00:58", 58}, {"", "P1DT1H", "25:00:00", 90000}, {"mm:ss", "PT1M30.5S", "1:30", 90.5},
		{"", "00:00:58", "0:00:58", 58}, {"mm:ss", "1899-12-30T00:00:58", "0:58", 58}, {"", "1899-12-31T00:00:58.000", "0:00:58", 58},
		{"[h]:mm", "1900-01-01T01:00:00.000", "25:00", 90000}, {"", "1900-01-01", "1900-01-01", 0}, {"", "P1M", "P1M", 0},
		{"", "2026-03-02T00:00:00.000Z", "2026-03-02", 0}, {"h:mm", "2026-03-02T06:00:00+01:00", "2026-03-02 06:00:00", 0},
	} {
		got := Parse(c.code).ISO(c.stored, false)
		if got.Text != c.want || got.Number != c.seconds || (got.Kind == sheet.Date) != (c.seconds == 0) {
			t.Errorf("%s as %q is %+v", c.stored, c.code, got)
		}
	}
}

func TestShownNumbers(t *testing.T) {
	for _, c := range []struct{ stored, shown, text, unit string }{
		{"101", "00101", "00101", ""}, {"1200", "1.200", "1200", ""}, {"1200", "1\u202f200,00", "1200", ""}, {"0", "0,00", "0", ""},
		{"1.5", "1,50 min", "1.5", "min"}, {"1", "100 %", "1", "%"}, {"-3", "(3)", "-3", ""}, {"7", "###", "7", ""},
		{"1001", "001.001", "001.001", ""}, {"5", "5E+00", "5", ""}, {"0.5", ".5", "0.5", ""},
		{"0.001", "0%", "0.001", "%"}, {"-0.125", "-12,5%", "-0.125", "%"}, {"12", "1,200%", "12", "%"}, {"20", "20 %", "20", ""},
	} {
		if got, _ := ShownNumber(c.stored, c.shown); got.Text != c.text || got.Unit != c.unit {
			t.Errorf("%s shown as %q is %+v", c.stored, c.shown, got)
		}
	}
}

func FuzzFormat(f *testing.F) {
	f.Add(`[Red]"P"#00;[h]:mm`, "7", "P07")
	f.Add("0.0%", "0.125", "12.5%")
	f.Add("[h]:mm", "PT1H30M", "1:30")
	f.Add("yyyy-mm-dd", "1e999", "##")
	f.Fuzz(func(t *testing.T, code, stored, shown string) {
		want, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
		isNumber := err == nil && !math.IsNaN(want) && !math.IsInf(want, 0)
		formatted, ok := Parse(code).Number(stored, false)
		if ok != isNumber {
			t.Errorf("%q counts as a number: %t", stored, ok)
		}
		untyped, _ := ShownUntyped(stored, shown)
		for _, v := range []sheet.Value{formatted, untyped} {
			if isNumber && v.Kind == sheet.Number && math.Abs(v.Number-want) > 1e-9*max(1, math.Abs(want)) {
				t.Errorf("its look turns %q into %v", stored, v.Number)
			}
		}
		for _, v := range []sheet.Value{Parse(code).ISO(stored, true), ShownTime(stored, shown)} {
			if v.Kind != sheet.Date && v.Kind != sheet.Clock {
				t.Errorf("the date or time %q is read as %+v", stored, v)
			}
		}
	})
}
