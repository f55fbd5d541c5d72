package compat

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
)

const module = "github.com/mmsrun/mmsrun/"

// An API is recorded as Go declarations with empty bodies. Unlike export data, those
// can be reviewed, and every later toolchain reads them.
func TestExportedAPI(t *testing.T) {
	public, current := loadPackages(t)
	const folder, extension = "testdata/api", ".api"
	if *recording {
		must(t, os.RemoveAll(folder))
		for _, path := range public {
			p, err := current.Import(module + path)
			must(t, err)
			source, err := declarations(p)
			must(t, err)
			write(t, filepath.Join(folder, strings.ReplaceAll(path, "/", ".")+extension), string(source))
		}
	}
	for _, record := range recorded(t, folder+"/*"+extension) {
		path := strings.ReplaceAll(strings.TrimSuffix(filepath.Base(record), extension), ".", "/")
		refuse(t, apiBreaks(current, path, read(t, record)))
	}

	t.Run("can fail", func(t *testing.T) {
		record := read(t, folder+"/framework"+extension)
		for mention, altered := range map[string]string{
			"Gone":            record + "func Gone() {}\n",
			"(*Problem).Size": strings.Replace(record, "Size() int", "Size() int64", 1),
			"Problem.Extra":   strings.Replace(record, "type Problem struct {", "type Problem struct {\nExtra int", 1),
			"Tracker.Apply":   strings.Replace(record, "Apply(Move)", "", 1),
			"StatusOK":        strings.Replace(record, `"ok"`, `"fine"`, 1),
		} {
			expectBreak(t, apiBreaks(current, "framework", altered), mention)
		}
		expectBreak(t, apiBreaks(current, "gone", "package gone"), "gone")
	})
}

// loadPackages lists the packages that other modules can import, and returns their importer.
func loadPackages(t *testing.T) (public []string, current types.Importer) {
	for line := range strings.Lines(output(t, "go", "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "../../../...")) {
		if path := strings.TrimPrefix(strings.TrimSpace(line), module); !slices.Contains(strings.Split(path, "/"), "internal") {
			public = append(public, path)
		}
	}
	args, exports := []string{"list", "-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, map[string]string{}
	for _, path := range public {
		args = append(args, module+path)
		// The test cache watches only what this process opens.
		_, err := os.ReadDir(filepath.Join("../../..", path))
		must(t, err)
	}
	for line := range strings.Lines(output(t, "go", args...)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	return public, importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
}

func apiBreaks(current types.Importer, path, record string) (breaks []string) {
	now, err := current.Import(module + path)
	if err != nil {
		return []string{fmt.Sprintf("package %s cannot be imported: %v", path, err)}
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, record, 0)
	if err != nil {
		return []string{err.Error()}
	}
	then, err := (&types.Config{Importer: current, IgnoreFuncBodies: true}).Check(module+path, files, []*ast.File{file}, nil)
	if err != nil {
		return []string{"the record names what users cannot: " + err.Error()}
	}
	for _, change := range apidiff.Changes(then, now).Changes {
		if !change.Compatible {
			breaks = append(breaks, path+": "+change.Message)
		}
	}
	return breaks
}

func declarations(p *types.Package) ([]byte, error) {
	imports := map[string]bool{}
	qualify := func(other *types.Package) string {
		if other == p {
			return ""
		}
		imports[other.Path()] = true
		return other.Name()
	}
	var body strings.Builder
	for _, name := range p.Scope().Names() {
		if object := p.Scope().Lookup(name); object.Exported() {
			fmt.Fprintf(&body, "\n%s\n", declare(object, qualify))
		}
	}
	head := "package " + p.Name() + "\n"
	for _, path := range slices.Sorted(maps.Keys(imports)) {
		head += fmt.Sprintf("import %q\n", path)
	}
	return format.Source([]byte(head + body.String()))
}

func declare(object types.Object, qualify types.Qualifier) string {
	if constant, ok := object.(*types.Const); ok {
		kind := types.TypeString(constant.Type(), qualify)
		value := constant.Val().ExactString()
		if kind == "untyped float" {
			value += ".0"
		}
		if strings.HasPrefix(kind, "untyped") {
			kind = ""
		}
		return fmt.Sprintf("const %s %s = %s", constant.Name(), kind, value)
	}
	if _, ok := object.(*types.Func); ok {
		return types.ObjectString(object, qualify) + " {}"
	}
	named, ok := object.Type().(*types.Named)
	if !ok || named.Obj() != object {
		return types.ObjectString(object, qualify)
	}
	text := fmt.Sprintf("type %s %s", types.TypeString(named, qualify), shape(named.Underlying(), qualify))
	for method := range named.Methods() {
		if method.Exported() {
			receiver, signature := types.TypeString(method.Signature().Recv().Type(), qualify), types.TypeString(method.Type(), qualify)
			text += fmt.Sprintf("\nfunc (%s) %s%s {}", receiver, method.Name(), strings.TrimPrefix(signature, "func"))
		}
	}
	return text
}

// shape gives a struct's exported fields a line each. Of the others it keeps only
// whether they stop the struct from being compared.
func shape(underlying types.Type, qualify types.Qualifier) string {
	fields, ok := underlying.(*types.Struct)
	if !ok {
		return types.TypeString(underlying, qualify)
	}
	text, hidden := "struct {\n", ""
	for field := range fields.Fields() {
		switch {
		case field.Exported() && field.Embedded():
			text += types.TypeString(field.Type(), qualify) + "\n"
		case field.Exported():
			text += field.Name() + " " + types.TypeString(field.Type(), qualify) + "\n"
		case !types.Comparable(field.Type()):
			hidden = "_ [0]func()\n"
		}
	}
	return text + hidden + "}"
}
