package starter

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// recognise makes a block of each table. It goes by each file alone, and then by what the files say of each other.
func (d *Draft) recognise(ctx context.Context, inputs []Input) ([]*block, error) {
	var blocks []*block
	var faults []error
	seen := map[Input]bool{}
	for _, input := range inputs {
		if named, err := address.Parse(input.Path); err == nil && named.System == address.SQLite {
			input.Path = named.Path
		} else if strings.Contains(input.Path, "://") {
			return nil, errors.New("init reads only files, which may be SQLite databases. For a database server, write table blocks with database and query")
		}
		if input.Path = filepath.Clean(input.Path); !seen[input] {
			found, err := blocksIn(ctx, input)
			blocks, faults, seen[input] = append(blocks, found...), append(faults, err), true
		}
	}
	faults = append(faults, findLaunches(blocks))
	relate(blocks)
	guessKinds(blocks)
	blocks, err := d.leaveOutStrangers(blocks)
	slices.SortStableFunc(blocks, func(a, b *block) int { return slices.Index(Kinds(), a.kind) - slices.Index(Kinds(), b.kind) })
	return blocks, errors.Join(append(faults, err)...)
}

func blocksIn(ctx context.Context, input Input) (blocks []*block, err error) {
	var tables []found
	isDatabase := grid.IsSQLite(input.Path)
	if isDatabase {
		tables, err = surveyDatabase(ctx, input.Path)
	} else {
		tables, err = survey(input.Path)
	}
	if fitting := slices.DeleteFunc(slices.Clone(tables), func(t found) bool { return t.kind != input.Kind }); input.Kind != "" && err == nil {
		switch {
		case len(fitting) == 1:
			tables = fitting
		case len(tables) != 1 && isDatabase:
			return nil, fmt.Errorf("%s has %d tables that look like %q, where --%[3]s needs one. Name it without the flag, or write the block with its query yourself", input.Path, len(fitting), input.Kind)
		case len(tables) != 1:
			tables = []found{{}} // the reader asks for the sheet
		}
		tables[0].kind, tables[0].isTold, tables[0].hasBOM = input.Kind, true, false
	}
	for _, t := range tables {
		blocks = append(blocks, &block{kind: t.kind, found: t, source: headed.Source{Path: input.Path, Sheet: t.sheet, Query: t.query}})
		if t.hasBOM {
			blocks = append(blocks, &block{kind: "bom", found: t, source: blocks[len(blocks)-1].source})
		}
	}
	if len(blocks) == 0 && err == nil {
		err = fmt.Errorf("%s is empty", input.Path)
	}
	return blocks, err
}

// leaveOutStrangers lets a workbook have sheets that are no tables, and a set of files a calendar.
func (d *Draft) leaveOutStrangers(blocks []*block) ([]*block, error) {
	const hours = "lists working hours, which no table holds. Write them as shift blocks in the line block"
	known := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return !slices.Contains(Kinds(), b.kind) })
	var faults []error
	for _, b := range blocks {
		switch path := b.source.Path; {
		case b.kind == actuals && len(known) == 1:
			faults = append(faults, fmt.Errorf("%s lists launches, which only a replan needs. Name your orders too", b.at()))
		case slices.Contains(known, b):
		case b.kind == shifts && len(known) == 0:
			faults = append(faults, fmt.Errorf("%s %s", b.at(), hours))
		case b.kind == shifts:
			d.Notes = append(d.Notes, fmt.Sprintf("%s: left out, since it %s.", b.at(), hours))
		case slices.ContainsFunc(known, func(other *block) bool { return other.source.Path == path }):
			d.Notes = append(d.Notes, fmt.Sprintf("%s: left out, since it is not a kind of table that mmsrun knows.", b.at()))
		default:
			faults = append(faults, fmt.Errorf("%s does not look like a table of parts, times, demand, products, orders or supply. If it is one, say which, as in --demand %s", b.at(), path))
		}
	}
	return known, errors.Join(faults...)
}

// guessKinds gives the tables of bare numbers the kinds that are still missing. A
// demand is needed most, and has the fewest columns. Times are larger than quantities.
func guessKinds(blocks []*block) {
	const manyPieces = 15
	open := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return b.kind != numbers })
	slices.SortStableFunc(open, func(a, b *block) int { return a.found.columns - b.found.columns })
	for _, b := range open {
		switch {
		case !has(blocks, "demand") && !has(blocks, "orders") && !b.found.fractions:
			b.kind = "demand"
		case !has(blocks, "times") && b.found.typical > manyPieces:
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
