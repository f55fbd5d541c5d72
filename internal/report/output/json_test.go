package output

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
)

func decoded(data []byte) (tree map[string]any) {
	if err := json.Unmarshal(data, &tree); err != nil {
		panic(err)
	}
	return tree
}

func TestResultsHaveTheirPromisedShape(t *testing.T) {
	results := decoded(written(t, mixedOutcomes(t), JSON))["results"].([]any)
	const always = "best bounds demand objective optimal scenario scores seconds seed sequence sequencer status"
	for i, want := range []struct{ status, extra string }{
		{"ok", ""}, {"infeasible", "message reason"}, {"declined", "message reason"}, {"error", "message reason"},
		{"ok", "iterations"}, {"ok", "iterations"}, {"infeasible", "message reason"},
		{"infeasible", "fallback message orders reason violations"}, {"ok", "orders violations"},
	} {
		result := results[i].(map[string]any)
		fields := slices.Sorted(slices.Values(strings.Fields(always + " " + want.extra)))
		if got := slices.Sorted(maps.Keys(result)); result["status"] != want.status || !slices.Equal(got, fields) {
			t.Errorf("result %d is %v with %v, want %s with %v", i, result["status"], got, want.status, fields)
		}
	}
	none := results[1].(map[string]any)
	if bound := none["bounds"].(map[string]any)["variance"].(float64); none["sequence"] != nil || math.Abs(bound-4.307692) > 1e-6 {
		t.Errorf("miltenburg_1 on 6, 6, 1 gives %v", none)
	}
}

func TestViolationsNameTheRuleThePlaceAndTheOrders(t *testing.T) {
	got := documentOf(t, vans(true)).Results[0].Violations
	for i := range got {
		if got[i].Message == "" {
			t.Errorf("violation %d has no message", i)
		}
		got[i].Message = ""
	}
	want := []report.Violation{
		{Rule: "vans", Hard: true, First: 0, Last: 1, Amount: 1, Positions: []int{0, 1}, Products: []string{"van", "van"}, Orders: []string{"006", "007"}},
		{Rule: "vans", Hard: true, First: 1, Last: 2, Amount: 1, Positions: []int{1, 2}, Products: []string{"van", "van"}, Orders: []string{"007", "008"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the violations are\n%+v, want\n%+v", got, want)
	}
}

func TestViolationsPastTheLimitAreCounted(t *testing.T) {
	p := mix(10_000 + 6)
	p.Rules = []framework.Criterion{{Name: "spacing", Options: framework.Options{"min_gap": 1}}}
	result := documentOf(t, caseOf("day", p, "batch")).Results[0]
	if len(result.Violations) != 10_000 || result.ViolationsOmitted["spacing"] != 5 {
		t.Errorf("%d violations are listed and %v omitted", len(result.Violations), result.ViolationsOmitted)
	}
}

func TestGapUsesTheBestBoundOfAnyResult(t *testing.T) {
	p := mix(6, 6, 1)
	p.Measures = measures("variance", "max_deviation")
	p.Objective = []framework.Priority{{{Name: "variance", Weight: 2}, {Name: "max_deviation", Weight: 1}}, {{Name: "max_deviation", Weight: 1}}}
	c := caseOf("day", p, "batch", "miltenburg_1")
	weak := framework.Decline("no")
	weak.Bounds = map[string]float64{"variance": 1, "max_deviation": math.Inf(1)}
	c.Entries = append(c.Entries, answering("weak", weak))
	d := documentOf(t, c).Demands[0]
	if bound, known := d.ObjectiveBound(0); !known || math.Abs(bound-2*4.307692) > 1e-5 {
		t.Errorf("the first priority's bound is %v, %v", bound, known)
	}
	if _, known := d.ObjectiveBound(1); known || d.Proven() {
		t.Error("a bound or a proof came from nowhere")
	}
	weak.ObjectiveBound = 9
	c.Entries = append(c.Entries, answering("joint", weak))
	if bound, _ := documentOf(t, c).Demands[0].ObjectiveBound(0); bound != 9 {
		t.Errorf("with a bound on the whole priority, it is %v", bound)
	}
	if report.Gap(10, 8) != 0.2 || report.Gap(0, 0) != 0 || report.Gap(0.3, 0.1+0.2) != 0 {
		t.Error("a gap is wrong")
	}
	if want := "2 × variance + max_deviation, then max_deviation"; d.ObjectiveText() != want {
		t.Errorf("the objective reads %q", d.ObjectiveText())
	}
}

func TestNotes(t *testing.T) {
	unpaced := vans(false)
	unpaced.Problem.Line.CycleTime, unpaced.Problem.Measures = 0, measures("variance")
	d := documentOf(t, caseOf("parts", mix(1, 2), "batch"), vans(false), unpaced)
	want := [][]string{{"There are no stations, so each part counts as a station that takes one time unit a piece."}, {}, {"There are no launch times: the line has a start but no cycle_time."}}
	if got := lists.Map(d.Demands, func(d report.Demand) []string { return d.Notes }); !reflect.DeepEqual(got, want) {
		t.Errorf("the notes are %q", got)
	}
}

func TestLayoutChangesNoValueAndLeavesNoControlCharacter(t *testing.T) {
	d := documentOf(t, hostileDay(), vans(true))
	text := written(t, d, JSON)
	if !reflect.DeepEqual(decoded(text), decoded(must(json.Marshal(d)))) {
		t.Error("the layout changed a value")
	}
	if i := bytes.IndexFunc(text, func(r rune) bool { return r != '\n' && (unicode.IsControl(r) || r == '\u202e') }); i >= 0 {
		t.Errorf("the JSON holds %q", text[i:i+3])
	}
	if got := must(report.Read(text)).Results[0]; !slices.Equal(got.Sequence, hostile()) || !slices.Equal(got.Orders, hostile()) {
		t.Errorf("read back %q and %q", got.Sequence, got.Orders)
	}
}

func schemaTree(name string) map[string]any {
	return decoded(must(os.ReadFile("../../../docs/" + name + ".schema.json")))
}

func schemaOf(t *testing.T, name string) *jsonschema.Schema {
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(name, schemaTree(name)); err != nil {
		t.Fatal(err)
	}
	return must(compiler.Compile(name))
}

func TestOutputKeepsToTheSchema(t *testing.T) {
	schema := schemaOf(t, "results")
	for _, d := range []*report.Document{withLeftOut(mixedOutcomes(t)), documentOf(t, study()...), documentOf(t, hostileDay()), documentOf(t, syntheticDay()), documentOf(t, optioned()), documentOf(t, shopsDay(1, 20, 3)), ofReports(nil)} {
		if err := schema.Validate(decoded(written(t, d, JSON))); err != nil {
			t.Error(err)
		}
	}
	silent := mixedOutcomes(t)
	silent.Results[1].Reason = ""
	if schema.Validate(decoded(written(t, silent, JSON))) == nil {
		t.Error("the schema takes an infeasible result with no reason")
	}
}

// The schema leaves objects open for later fields, so validating cannot show that one is missing from it.
func TestSchemaDescribesEveryField(t *testing.T) {
	var root map[string]any
	var compare func(path string, of reflect.Type, schema map[string]any)
	compare = func(path string, of reflect.Type, schema map[string]any) {
		if reference, ok := schema["$ref"].(string); ok {
			schema = root["$defs"].(map[string]any)[strings.TrimPrefix(reference, "#/$defs/")].(map[string]any)
		}
		switch of.Kind() {
		case reflect.Pointer:
			compare(path, of.Elem(), schema)
		case reflect.Slice:
			compare(path, of.Elem(), schema["items"].(map[string]any))
		case reflect.Struct:
			described := maps.Clone(schema["properties"].(map[string]any))
			required, _ := schema["required"].([]any)
			for field := range of.Fields() {
				name, _, optional := strings.Cut(field.Tag.Get("json"), ",omit")
				if name == "" || name == "-" {
					continue
				}
				if described[name] == nil || slices.Contains(required, any(name)) == optional {
					t.Fatalf("the schema lacks %s.%s, or is wrong about its being required", path, name)
				}
				compare(path+"."+name, field.Type, described[name].(map[string]any))
				delete(described, name)
			}
			for name := range described {
				t.Errorf("the schema has %s.%s, which is never written", path, name)
			}
		}
	}
	for name, document := range map[string]reflect.Type{"results": reflect.TypeFor[report.Document](), "balance": reflect.TypeFor[report.Balance]()} {
		root = schemaTree(name)
		compare(name, document, root)
	}
}
