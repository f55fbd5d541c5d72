// Package source reads, parses and formats scenario files. The HCL parser recurses
// without a limit, and a stack overflow cannot be recovered from, so nothing reaches
// it before its size and depth are checked here.
package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/json"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

const maxFileBytes = 16 << 20

// File is a scenario file that parses.
type File struct {
	Path string
	Body hcl.Body
	// Text is UTF-8 with Unix line ends and plain spaces, however the file was saved.
	Text []byte

	raw  []byte
	crlf bool
}

// Read parses a file, or reports why not and returns nil. namedAt is where another
// file names this one, or nil.
func Read(path string, namedAt diag.Place, faults *diag.List) *File {
	if info, err := os.Stat(path); namedAt != nil && err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		faults.Errorf(namedAt, "cannot read %s: it is a pipe, which could block for ever", path)
		return nil
	}
	if slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xls", ".ods"}, strings.ToLower(filepath.Ext(path))) {
		faults.Errorf(namedAt, `%s is a table, not a scenario. Name it in a table block, or have "mmsrun init FILE..." write a scenario for it`, path)
		return nil
	}
	raw, err := textfile.ReadBytes(path, maxFileBytes)
	if err != nil {
		faults.Errorf(namedAt, "cannot read %s: %v", path, err)
		return nil
	}
	text, err := textfile.Decode(raw, "")
	if err != nil {
		at := fault.Position{File: path}
		if fault, ok := errors.AsType[*textfile.Error](err); ok {
			at.Row, err = fault.Line, errors.New(fault.Message)
		}
		faults.Errorf(at, "%v. Save a scenario as UTF-8 text", err)
		return nil
	}
	file := &File{Path: path, raw: raw, crlf: strings.Contains(text, "\r\n")}
	file.Text = plainSpaces([]byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)), path)
	faults.AddSource(path, file.Text)
	parsed, found := parse(file.Text, path)
	if !faults.Extend(advise(found)) {
		return nil
	}
	file.Body = parsed.Body
	return file
}

func isJSON(path string) bool { return strings.HasSuffix(strings.ToLower(path), ".json") }

func parse(text []byte, path string) (*hcl.File, hcl.Diagnostics) {
	if isJSON(path) {
		if found := checkJSON(text, path); found != nil {
			return nil, found
		}
		return json.Parse(text, path)
	}
	if found := checkNative(hclsyntax.LexConfig, text, path, hcl.InitialPos); found != nil {
		return nil, found
	}
	return hclsyntax.ParseConfig(text, path, hcl.InitialPos)
}

// ParseExpression parses text that comes from the place at.
func ParseExpression(text string, at hcl.Range) (hclsyntax.Expression, hcl.Diagnostics) {
	if found := checkNative(hclsyntax.LexExpression, []byte(text), at.Filename, at.Start); found != nil {
		return nil, found
	}
	return hclsyntax.ParseExpression([]byte(text), at.Filename, at.Start)
}

// ParseTemplate parses the inside of a JSON string that comes from the place at.
func ParseTemplate(text string, at hcl.Range) (hclsyntax.Expression, hcl.Diagnostics) {
	if found := checkNative(hclsyntax.LexTemplate, []byte(text), at.Filename, at.Start); found != nil {
		return nil, found
	}
	return hclsyntax.ParseTemplate([]byte(text), at.Filename, at.Start)
}

// advise adds the mend to the parser's complaint about a Windows path.
func advise(found hcl.Diagnostics) hcl.Diagnostics {
	for _, d := range found {
		if d.Summary == "Invalid escape sequence" {
			d.Detail += ` Write a path with forward slashes, or double each backslash.`
		}
	}
	return found
}
