package compat

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/danielgtaylor/huma/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/mmsrun/mmsrun/internal/report"
)

// A schema follows its Go type, so -record writes it anew. The stored answer holds it to what was released.
func TestSchemasFollowTheirTypes(t *testing.T) {
	huma.DefaultArrayNullable = false
	for command, answer := range map[string]reflect.Type{"compare": reflect.TypeFor[report.Comparison](), "promise": reflect.TypeFor[report.Promise]()} {
		types := huma.NewMapRegistry("#/$defs/", huma.DefaultSchemaNamer)
		root := types.Schema(answer, true, "")
		for _, object := range types.Map() {
			object.AdditionalProperties = nil // a later release may add fields
		}
		text, err := json.MarshalIndent(map[string]any{
			"$schema": "https://json-schema.org/draft/2020-12/schema", "$ref": root.Ref, "$defs": types, "title": "The JSON of mmsrun " + command,
		}, "", "  ")
		must(t, err)
		path := "../../../docs/" + command + ".schema.json"
		if *recording {
			write(t, path, string(text)+"\n")
		}
		if read(t, path) != string(text)+"\n" {
			t.Errorf("%s is out of date: run go test ./internal/dev/compat -record", path)
		}
		schema, err := jsonschema.NewCompiler().Compile(path)
		must(t, err)
		record, err := jsonschema.UnmarshalJSON(strings.NewReader(read(t, "testdata/questions/"+command+".json")))
		must(t, err)
		must(t, schema.Validate(record))
		if schema.Validate(map[string]any{}) == nil {
			t.Errorf("%s takes an empty answer", path)
		}
	}
}
