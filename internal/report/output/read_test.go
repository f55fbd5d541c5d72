package output

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report"
)

func TestSavedResultsRedrawToTheSameBytes(t *testing.T) {
	for name, d := range map[string]*report.Document{
		"mixed": mixedOutcomes(t), "study": documentOf(t, study()...), "hostile": documentOf(t, hostileDay()),
		"plant": documentOf(t, syntheticDay()), "empty": ofReports(nil),
	} {
		saved, err := report.Read(written(t, d, JSON))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, format := range []Format{JSON, CSV, XLSX, HTML} {
			if !bytes.Equal(written(t, saved, format), written(t, d, format)) {
				t.Errorf("%s: the %s differs when redrawn", name, format)
			}
		}
	}
}

func TestReadRefuses(t *testing.T) {
	good := string(written(t, documentOf(t, vans(false)), JSON))
	with := func(old, changed string) string { return strings.Replace(good, old, changed, 1) }
	for _, c := range []struct{ text, want string }{
		{"", "line 1: it is not JSON"},
		{good[:len(good)/2], "cut short"},
		{good + good, "not JSON"},
		{strings.Repeat("[", 100_000), "not JSON"},
		{"[1]", "no format_version"},
		{`{"product": {}}`, "no format_version"},
		{`{"format_version": 2, "results": "another shape"}`, "format_version is 2"},
		{`{"format_version": 1, "results": []}`, `"demands" is missing`},
		{with(`"seed": 1`, `"seed": "one"`), "line 8: results.seed cannot hold this string"},
		{with(`"ok"`, `"fine"`), `no status "fine"`},
		{with(`"best": true`, `"best": false`), "0 of its results are marked best"},
		{with(`"monday"`, `"friday"`), `demand "friday" of "line" is out of order`},
		{with(`["van","van","car","van"]`, `["van","van","car"]`), "do not number 4"},
		{with(`["van","van","car","van"]`, `["van","van","bus","van"]`), `position 3: "bus" is beyond the demand`},
		{with(`["van","van","car","van"]`, `null`), "it has no sequence"},
		{with(`"variance":`, `"other":`), "the score of variance is missing"},
		{with(`"units": 4`, `"units": 5`), "it has 5 units, and its products have 4"},
		{with(`"mon"`, `"lundi"`), `"lundi" of "early" is not a day`},
		{with(`"stretches": [1,2,3,4]`, `"stretches": [2,4]`), "do not match the stretches"},
		{with(`"call_offs":[1,3]`, `"call_offs":[1,5]`), `a call-off of part "seat" is outside`},
	} {
		if _, err := report.Read([]byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("the error is %v, want one with %q", err, c.want)
		}
	}
	if _, err := report.Read([]byte(with(`"seed": 1`, `"seed": 1, "later_field": [{}]`))); err != nil {
		t.Errorf("a field from a later release gives %v", err)
	}
}

// drawIfRead fails if a writer cannot draw what Read has let through.
func drawIfRead(t *testing.T, data []byte, formats ...Format) {
	t.Helper()
	d, err := report.Read(data)
	if err != nil {
		return
	}
	for _, format := range formats {
		if err := Write(io.Discard, d, format); err != nil && !strings.Contains(err.Error(), "too long for a cell") {
			t.Fatalf("writing %s: %v, from\n%s", format, err, data)
		}
	}
}

// damage calls try with each value of a JSON tree spoilt in turn, in several ways.
func damage(value any, set func(any), try func()) {
	spoilt := []any{nil}
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			damage(value[key], func(v any) { value[key] = v }, try)
		}
	case []any:
		if len(value) > 0 {
			damage(value[0], func(v any) { value[0] = v }, try)
			spoilt = append(spoilt, value[1:])
		}
	case float64:
		spoilt = append(spoilt, -1, 1<<62, 1.7e308)
	case bool:
		spoilt = []any{!value}
	}
	for _, replacement := range spoilt {
		set(replacement)
		try()
	}
	set(value)
}

func TestDamagedResultsAreRefusedOrDrawn(t *testing.T) {
	testrun.Long(t)
	tree := decoded(written(t, documentOf(t, vans(true), study()[2]), JSON))
	damage(tree, func(any) {}, func() { drawIfRead(t, must(json.Marshal(tree)), CSV, XLSX, HTML) })
}

func FuzzRead(f *testing.F) {
	f.Add(written(f, documentOf(f, vans(true)), JSON))
	f.Add(written(f, documentOf(f, study()[:2]...), JSON))
	f.Fuzz(func(t *testing.T, data []byte) { drawIfRead(t, data, JSON, CSV, XLSX, HTML) })
}
