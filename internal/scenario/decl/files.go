package decl

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

const maxIncludeDepth = 100

// Files is a scenario file with all that it includes, parsed.
type Files struct {
	Path string
	// Included holds the [source.Identity] of each file that is brought in.
	Included []string
	// Sound is false if a file cannot be read or parsed.
	Sound bool

	blocks []*hcl.Block
	texts  map[string][]byte
	faults *diag.List
	// constants evaluates the includes, which come before any variable is known.
	constants *expr.Evaluator
}

// Read parses a scenario file and its includes. A file that is included twice counts once.
func Read(path string, faults *diag.List) *Files {
	files := &Files{Path: path, Sound: true, texts: map[string][]byte{}, faults: faults, constants: expr.New(faults)}
	files.read(path, nil, nil)
	return files
}

// link is one file in a chain of includes.
type link struct{ path, identity string }

func (f *Files) read(path string, namedAt diag.Place, chain []link) {
	identity := source.Identity(path)
	switch start := slices.IndexFunc(chain, func(l link) bool { return l.identity == identity }); {
	case start >= 0:
		var paths []string
		for _, l := range chain[start:] {
			paths = append(paths, l.path)
		}
		f.faults.Errorf(namedAt, "files include each other in a cycle: %s -> %s", strings.Join(paths, " -> "), path)
		f.Sound = false
		return
	case len(chain) > maxIncludeDepth:
		f.faults.Errorf(namedAt, "includes are nested too deeply: the limit is %d levels", maxIncludeDepth)
		f.Sound = false
		return
	case slices.Contains(f.Included, identity):
		return
	case len(chain) > 0:
		f.Included = append(f.Included, identity)
	}
	file := source.Read(path, namedAt, f.faults)
	if file == nil {
		f.Sound = false
		return
	}
	f.texts[path] = file.Text
	content := contentOf(file.Body, topLevel(), "", f.faults)
	for _, include := range f.includes(content.Attributes["include"]) {
		f.read(include.Text, include.At, append(chain, link{path, identity}))
	}
	f.blocks = append(f.blocks, content.Blocks...)
}

func (f *Files) includes(argument *hcl.Attribute) (paths []Name) {
	if argument == nil {
		return nil
	}
	before := f.faults.Errors()
	if node, found := expr.Native(argument.Expr); !found.HasErrors() && len(node.Variables()) > 0 {
		f.faults.Errorf(node.Variables()[0].SourceRange(), "include is read before variables and locals, so it takes only paths in quotes")
	} else {
		for _, item := range f.constants.Evaluate("include", argument.Expr).Items() {
			if path := item.Path(); path != "" {
				paths = append(paths, Name{path, item.At})
			}
		}
	}
	f.Sound = f.Sound && f.faults.Errors() == before
	return paths
}

func topLevel() *hcl.BodySchema {
	schema := schemaOf("include")
	for _, kind := range []string{"line", "objective", "locals", "horizon"} {
		schema.Blocks = append(schema.Blocks, hcl.BlockHeaderSchema{Type: kind})
	}
	for _, kind := range []string{"table", "publish"} {
		schema.Blocks = append(schema.Blocks, hcl.BlockHeaderSchema{Type: kind, LabelNames: []string{"kind"}})
	}
	return withNamedBlocks(schema, "part", "shop", "station", "product", "demand", "sequencer", "measure", "rule", "check", "plugin", "variable")
}

// schemaOf allows the arguments named. One that ends in "!" is required.
func schemaOf(arguments ...string) *hcl.BodySchema {
	schema := new(hcl.BodySchema)
	for _, argument := range arguments {
		name, required := strings.CutSuffix(argument, "!")
		schema.Attributes = append(schema.Attributes, hcl.AttributeSchema{Name: name, Required: required})
	}
	return schema
}

func withNamedBlocks(schema *hcl.BodySchema, kinds ...string) *hcl.BodySchema {
	for _, kind := range kinds {
		schema.Blocks = append(schema.Blocks, hcl.BlockHeaderSchema{Type: kind, LabelNames: []string{"name"}})
	}
	return schema
}

// contentOf applies a schema. Where HCL has no suggestion for a stray name, it lists what is allowed.
func contentOf(body hcl.Body, schema *hcl.BodySchema, advice string, faults *diag.List) *hcl.BodyContent {
	content, found := body.Content(schema)
	for _, d := range found {
		stray := strings.HasPrefix(d.Summary, "Unsupported") || strings.HasPrefix(d.Summary, "Extraneous JSON")
		if stray && !strings.Contains(d.Detail, "Did you mean") {
			var allowed []string
			for _, argument := range schema.Attributes {
				allowed = append(allowed, argument.Name)
			}
			for _, block := range schema.Blocks {
				allowed = append(allowed, block.Type)
			}
			d.Detail += " Allowed here: " + strings.Join(allowed, ", ") + "." + advice
		}
	}
	faults.Extend(found)
	return content
}
