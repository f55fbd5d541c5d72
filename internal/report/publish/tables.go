package publish

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/database"
	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/csvfile"
	"github.com/mmsrun/mmsrun/internal/report/plantable"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// tables is what goes to the databases. It is the journal's note too, so it has no password.
type tables struct {
	Tables []report.PublishedTable `json:"tables"`
	// Records begins with the header.
	Records [][]string `json:"records"`
	// HasShops says that the headers which could be a shop's are.
	HasShops bool `json:"has_shops,omitempty"`
}

func (t tables) note() (note []byte) {
	if t.Tables != nil {
		note, _ = json.Marshal(t) // it is only text and numbers
	}
	return note
}

// tablesOf reads the CSV plan back, so that the two cannot differ.
func (p *Publisher) tablesOf(d *report.Document) (t tables, err error) {
	blocks := slices.DeleteFunc(slices.Clone(p.outlets.Blocks), func(block outlet.Block) bool { return block.Table == "" })
	if len(blocks) == 0 {
		return t, nil
	}
	var text bytes.Buffer
	if err := csvfile.Write(&text, d); err != nil {
		return t, err
	}
	t.HasShops = plantable.New(d).HasShops()
	t.Records, err = csv.NewReader(&text).ReadAll()
	for i, record := range t.Records {
		t.Records[i] = lists.Map(record, formula.Unescape)
	}
	t.Tables = lists.Map(blocks, func(block outlet.Block) report.PublishedTable {
		return report.PublishedTable{Database: block.Address.String(), Table: block.Table, Rows: len(t.Records) - 1}
	})
	return t, err
}

// everyPlansColumns tell a plan's table from any other.
func everyPlansColumns() []string { return []string{"scenario", "demand", "position", "product"} }

func columnOf(name string) database.Column {
	return database.Column{
		Name: name, Kind: map[string]database.Kind{"position": database.Exact, "launch": database.Date}[name],
		Marks: slices.Contains(everyPlansColumns(), name), Identifies: name == "product" || name == "order",
	}
}

func (t tables) columnOf(name string) database.Column {
	column := columnOf(name)
	if _, ending := heading.OfShop(name); ending != "" && t.HasShops {
		column.Kind = map[string]database.Kind{heading.ShopPosition: database.Exact, heading.ShopLane: database.Exact, heading.ShopLaunch: database.Date}[ending]
	}
	return column
}

// group is the tables of one database, which share a transaction.
type group struct {
	database.Database
	tables []string
}

func (p *Publisher) groups(wanted func(outlet.Block) bool) (groups []*group) {
	for _, block := range p.outlets.Blocks {
		if block.Table == "" || !wanted(block) {
			continue
		}
		i := slices.IndexFunc(groups, func(g *group) bool { return g.Address == block.Address })
		if i < 0 {
			i, groups = len(groups), append(groups, &group{Database: database.Database{Address: block.Address}})
		}
		groups[i].TimeLimit, groups[i].tables = max(groups[i].TimeLimit, block.TimeLimit), append(groups[i].tables, block.Table)
	}
	return groups
}

func (p *Publisher) probeTables(ctx context.Context) error {
	for _, g := range p.groups(func(block outlet.Block) bool { return block.Unset == nil }) {
		if err := g.Probe(ctx, g.tables, lists.Map(everyPlansColumns(), columnOf)); err != nil {
			return err
		}
	}
	return nil
}

// replaceTables has every database ready before conclude may commit any. Ctrl-C does not stop a commit.
func (p *Publisher) replaceTables(ctx context.Context, t tables, conclude func(commit func() (sure bool, err error)) error) error {
	var ready []*database.Replacement
	for _, g := range p.groups(func(block outlet.Block) bool {
		return slices.ContainsFunc(t.Tables, func(table report.PublishedTable) bool { return isOf(table, block) })
	}) {
		r, err := g.Replace(ctx, g.tables, database.Content{Columns: lists.Map(t.Records[0], t.columnOf), Rows: t.Records[1:]})
		if err != nil {
			return err
		}
		defer r.Close()
		ready = append(ready, r)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return conclude(func() (bool, error) {
		for i, r := range ready {
			if sure, err := r.Commit(context.WithoutCancel(ctx)); err != nil {
				return sure && i == 0, err
			}
		}
		return true, nil
	})
}

// redo writes the tables of an interrupted publication, as far as the scenario still names them.
func (p *Publisher) redo(ctx context.Context, note []byte) error {
	var t tables
	if err := json.Unmarshal(note, &t); err != nil {
		return err
	}
	return p.replaceTables(ctx, t, func(commit func() (bool, error)) error {
		_, err := commit()
		return err
	})
}

// isOf goes by an SQLite file's last name, since its path depends on the working folder.
func isOf(table report.PublishedTable, block outlet.Block) bool {
	if path, isFile := strings.CutPrefix(table.Database, "sqlite:"); isFile && block.Address.System == address.SQLite {
		return table.Table == block.Table && filepath.Base(path) == filepath.Base(block.Address.Path)
	}
	return table.Table == block.Table && table.Database == block.Address.String()
}
