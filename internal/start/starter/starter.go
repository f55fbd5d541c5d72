// Package starter drafts a first scenario: an example, or one for the user's own tables.
package starter

import (
	_ "embed"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table"
)

//go:embed example.hcl
var example string

// Example returns a small scenario that needs no other file.
func Example() []byte { return []byte(example) }

// Kinds lists the kinds of table, in the order in which a draft has them.
func Kinds() []string { return []string{"bom", "times", "products", "demand", "orders", "previous"} }

// Input is a file of the user's.
type Input struct {
	Path string
	// Kind is empty if it is to be recognised.
	Kind string
}

// Draft is a scenario for some tables.
type Draft struct {
	Content []byte
	// Tables has a line for each, which says what was read from it, and indented ones that say how.
	Tables []string
	// Notes are what was assumed or left out.
	Notes []string
}

// ForTables drafts a scenario that is to be kept in folder. A table whose content is
// at fault still gets its block, so that the user has somewhere to settle the fault.
func ForTables(inputs []Input, folder string) (*Draft, error) {
	draft := new(Draft)
	blocks, err := draft.recognise(inputs)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(blocks, func(a, b *block) int { return slices.Index(Kinds(), a.kind) - slices.Index(Kinds(), b.kind) })
	readAll(blocks)
	for _, b := range blocks {
		if b.file, err = pathFrom(folder, b.source.Path); err != nil {
			return nil, err
		}
		draft.Tables = append(draft.Tables, fmt.Sprintf("%s: %s", b.at(), b.describe()))
		for _, fact := range b.facts {
			draft.Tables = append(draft.Tables, "  "+sentence(fact))
		}
		for _, note := range b.notes {
			draft.Notes = append(draft.Notes, fmt.Sprintf("%s: %s", b.at(), note))
		}
	}
	draft.write(blocks)
	return draft, nil
}

// readAll reads what is built first, since those names show which way a bill or a routing is laid out.
func readAll(blocks []*block) {
	known := headed.NewContext()
	for _, kinds := range [][]string{{"products", "demand", "orders", "previous"}, {"bom"}, {"times"}} {
		read := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return !slices.Contains(kinds, b.kind) })
		for _, b := range read {
			b.source.Context = known
			b.read()
		}
		for _, b := range read {
			if b.isPartsList(blocks) {
				*b = block{kind: "bom", source: headed.Source{Path: b.source.Path, Sheet: b.source.Sheet}, notes: []string{`it is named after a product of another table, so it is taken for that product's parts.`}}
			}
			b.Inform(known)
		}
		for _, b := range read {
			b.doubtDemand(blocks, known)
		}
		// Without a demand, the draft will build what the bills have.
		for _, product := range finishedProducts(blocks) {
			if !has(blocks, "demand") && !has(blocks, "orders") {
				known.Products[product] = true
			}
		}
	}
}

// doubtDemand is for a table that was taken for a demand and does not read as one. With headers that we do
// not know, it may be the bill of what another table builds.
func (b *block) doubtDemand(blocks []*block, known headed.Context) {
	if b.kind != "demand" || b.found.Kind == "" || b.faults == nil || b.found.IsNamed {
		return
	}
	bill := block{kind: "bom", source: headed.Source{Path: b.source.Path, Sheet: b.source.Sheet, Context: known, Layout: "long"}}
	if len(known.Products) > 0 && !has(blocks, "bom") {
		if bill.read(); bill.faults == nil && len(bill.Matrix.Items) > 1 && slices.ContainsFunc(finishedProducts([]*block{&bill}), func(name string) bool { return known.Products[name] }) {
			*b = block{kind: "bom", source: headed.Source{Path: b.source.Path, Sheet: b.source.Sheet, Layout: "long"}, notes: []string{`it lists the products of another table several times each, so table "bom" is a guess.`}}
			return
		}
	}
	b.notes = append(b.notes, "it is taken for a demand. If it is none, say what it is, as with --bom or --times.")
}

// isPartsList is true of a list of parts and quantities that was taken for a demand.
func (b *block) isPartsList(blocks []*block) bool {
	if b.kind != "demand" || b.found.Kind == "" {
		return false
	}
	others, file := headed.NewContext(), filepath.Base(b.source.Path)
	for _, other := range blocks {
		if other != b {
			other.Inform(others)
		}
	}
	return others.Products[strings.TrimSuffix(file, filepath.Ext(file))] || others.Products[b.source.Sheet]
}

func (d *Draft) recognise(inputs []Input) ([]*block, error) {
	var blocks []*block
	var faults []error
	seen := map[Input]bool{}
	for _, input := range inputs {
		if input.Path = filepath.Clean(input.Path); !seen[input] {
			found, err := d.blocksIn(input)
			blocks, faults, seen[input] = append(blocks, found...), append(faults, err), true
		}
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	guessKinds(blocks)
	return blocks, nil
}

func (d *Draft) blocksIn(input Input) ([]*block, error) {
	tables, err := table.Survey(input.Path)
	if err != nil {
		return nil, err
	}
	if input.Kind != "" {
		b := &block{kind: input.Kind, source: headed.Source{Path: input.Path}}
		if fitting := slices.DeleteFunc(tables, func(t table.Found) bool { return t.Kind != input.Kind }); len(fitting) == 1 {
			b.source.Sheet = fitting[0].Sheet
		}
		return []*block{b}, nil
	}
	var blocks []*block
	for _, found := range tables {
		b := &block{kind: found.Kind, found: found, source: headed.Source{Path: input.Path, Sheet: found.Sheet}}
		if found.Kind == "" {
			d.Notes = append(d.Notes, fmt.Sprintf("%s: left out, since it is no kind of table that mmsrun knows.", b.at()))
		} else {
			blocks = append(blocks, b)
		}
		if found.HasBOM {
			blocks = append(blocks, &block{kind: "bom", found: found, source: b.source})
		}
	}
	if len(blocks) == 0 {
		return nil, fmt.Errorf("%s does not look like a table of parts, times, demand, products or orders. If it is one, say which, as in --demand %[1]s", input.Path)
	}
	return blocks, nil
}

// guessKinds gives the tables of bare numbers the kinds that are still missing. A
// demand is needed most, and has the fewest columns. Times are larger than quantities.
func guessKinds(blocks []*block) {
	const manyPieces = 15
	open := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return b.kind != table.Numbers })
	slices.SortStableFunc(open, func(a, b *block) int { return a.found.Columns - b.found.Columns })
	for _, b := range open {
		switch {
		case !has(blocks, "demand") && !has(blocks, "orders") && !b.found.Fractions:
			b.kind = "demand"
		case !has(blocks, "times") && b.found.Typical > manyPieces:
			b.kind = "times"
		case !has(blocks, "bom"):
			b.kind = "bom"
		case !has(blocks, "times"):
			b.kind = "times"
		default:
			b.kind = "demand"
		}
		b.notes = append(b.notes, fmt.Sprintf("nothing in it says what its numbers are, so table %q is a guess.", b.kind))
	}
}

func has(blocks []*block, kind string) bool {
	return slices.ContainsFunc(blocks, func(b *block) bool { return b.kind == kind })
}

// pathFrom returns a path as a scenario in folder must name it. It is relative where
// that works, so that the files can be moved together.
func pathFrom(folder, path string) (string, error) {
	from, badFolder := filepath.Abs(folder)
	to, badPath := filepath.Abs(path)
	if err := errors.Join(badFolder, badPath); err != nil {
		return "", err
	}
	if relative, err := filepath.Rel(from, to); err == nil && (filepath.IsLocal(relative) || !filepath.IsAbs(path)) {
		to = relative
	}
	return filepath.ToSlash(to), nil
}
