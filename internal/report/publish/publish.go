// Package publish hands a plan to the line: to the folder of plans, to tables, and to the lists for others. It does all or nothing.
package publish

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
)

// The errors that a caller may tell from a failure to write.
var (
	ErrNoUnits  = errors.New("the plan has no units")
	ErrOutdated = errors.New("the plan that this one started from is no longer the newest")
)

// Publisher is for one reading of a scenario.
type Publisher struct {
	outlets outlet.Outlets
	// Fallback takes the numbered files if the scenario names no folder. The plan owes nothing to those in it.
	Fallback string
	// Also has files that are written with the publication, and are no part of it.
	Also []string

	newest atomic.Int64
	step   func(name string) error
}

// New returns a publisher that may publish again after it has.
func New(outlets outlet.Outlets) *Publisher {
	p := &Publisher{outlets: outlets}
	p.newest.Store(int64(outlets.Read))
	return p
}

// HasOutlets reports whether there is anywhere to publish to.
func (p *Publisher) HasOutlets() bool { return p.folder() != "" || len(p.outlets.Blocks) > 0 }

func (p *Publisher) folder() string { return cmp.Or(p.outlets.Folder, p.Fallback) }

// Outdated returns the folder of plans if another publisher has been at it since the reading, and otherwise "".
func (p *Publisher) Outdated() string {
	if p.outlets.Folder == "" {
		return ""
	}
	paths, _ := series.Newest(p.outlets.Folder, "plan", "csv", "xlsx") // to publish there fails in any case
	if int64(series.Number(append(paths, "")[0])) == p.newest.Load() {
		return ""
	}
	return p.outlets.Folder
}

// Finish completes or discards a publication in the folder of plans that was interrupted.
func (p *Publisher) Finish(ctx context.Context) error {
	if p.folder() == "" || !series.Interrupted(p.folder()) {
		return nil
	}
	batch, err := series.Writer{Folder: p.folder(), Redo: p.redo}.Begin(ctx)
	if err == nil {
		batch.Close()
	}
	return err
}

// Check finds, before there is a plan, what it can of that which would keep it from being published.
// It changes nothing, but to complete or discard a publication that was interrupted.
func (p *Publisher) Check(ctx context.Context, plant *plan.Plant) error {
	err := p.withBatch(ctx, func(batch *series.Batch) error {
		content, err := p.content(batch, new(report.Document), new(report.Published))
		if err != nil || batch == nil {
			return err
		}
		for _, files := range [][]series.File{content.Set, content.Others} {
			for i, file := range files {
				if format, _ := output.FormatOf(file.Path); format == output.XLSX {
					err = cmp.Or(err, format.Holds(plant.Cases(), plant.Size()))
				}
				files[i].Fill = func(w io.Writer) error { _, err := io.WriteString(w, "\n"); return err }
			}
		}
		for _, folder := range content.Folders {
			content.Others = append(content.Others, series.File{Path: filepath.Join(folder, "call-offs")})
		}
		return cmp.Or(err, batch.Stage(content))
	})
	return cmp.Or(err, p.probeTables(ctx))
}

// Publish records in the document what it has done. If the error is a [series.ErrUnfinished] the plan counts as published.
// After any other, nothing has changed.
func (p *Publisher) Publish(ctx context.Context, d *report.Document) error {
	if !hasUnits(d) {
		return ErrNoUnits
	}
	d.Analyse()
	d.Published = &report.Published{Files: []string{}}
	err := p.withBatch(ctx, func(batch *series.Batch) error {
		content, err := p.content(batch, d, d.Published)
		if err != nil {
			return err
		}
		tables, err := p.tablesOf(d)
		if err != nil {
			return err
		}
		if content.Note, d.Published.Tables = tables.note(), tables.Tables; batch != nil {
			if err := batch.Stage(content); err != nil {
				return err
			}
		}
		return p.replaceTables(ctx, tables, func(commit func() (bool, error)) error {
			if batch != nil {
				return batch.Commit(commit)
			}
			sure, err := commit()
			if err != nil && !sure {
				return fmt.Errorf("%w. A database table may already hold the new plan; %w", err, series.ErrUnfinished)
			}
			return err
		})
	})
	if err != nil && !errors.Is(err, series.ErrUnfinished) {
		d.Published = nil
		return err
	}
	p.newest.Store(int64(d.Published.Number))
	return err
}

func hasUnits(d *report.Document) bool {
	return slices.ContainsFunc(d.Demands, func(demand report.Demand) bool {
		r := demand.Recommended()
		return r != nil && slices.ContainsFunc(r.Sequence, func(product string) bool { return product != framework.EmptyName })
	})
}

// withBatch keeps the journal with the plans, or else with the first file. The batch is nil if there are only tables.
func (p *Publisher) withBatch(ctx context.Context, work func(*series.Batch) error) error {
	homes := []string{p.folder()}
	for _, block := range p.outlets.Blocks {
		if block.Unset != nil {
			return fmt.Errorf("the database of table %q %w", block.Table, block.Unset)
		} else if homes = append(homes, block.Folder); block.File != "" {
			homes = append(homes, filepath.Dir(block.File))
		}
	}
	home := cmp.Or(append(homes, lists.Map(p.Also, filepath.Dir)...)...)
	if home == "" {
		return work(nil)
	}
	batch, err := series.Writer{Folder: home, Redo: p.redo, Step: p.step}.Begin(ctx)
	if err != nil {
		return err
	}
	defer batch.Close()
	if folder := p.Outdated(); folder != "" {
		return fmt.Errorf("%w in %s. Plan again from that one", ErrOutdated, folder)
	}
	return work(batch)
}

// content lists the files, and notes them in said.
func (p *Publisher) content(batch *series.Batch, d *report.Document, said *report.Published) (c series.Content, err error) {
	planFile := func(path string) series.File {
		format, _ := output.FormatOf(path) // those who name it have checked
		return series.File{Path: path, Fill: func(w io.Writer) error { return output.Fill(w, d, format) }}
	}
	if p.folder() != "" {
		if said.Number, err = batch.Next("plan", "report"); err != nil {
			return c, err
		}
		for _, name := range []string{"plan-%03d.xlsx", "plan-%03d.csv", "report-%03d.html"} {
			said.Files = append(said.Files, filepath.Join(p.folder(), fmt.Sprintf(name, said.Number)))
		}
		// Whoever waits for the CSV then finds the others too.
		c.Set = lists.Map([]string{said.Files[2], said.Files[0], said.Files[1]}, planFile)
	}
	spared, days := p.outlets.Inputs, sync.OnceValue(func() []day { return daysOf(d, p.outlets.Read > 0) })
	for _, block := range p.outlets.Blocks {
		switch {
		case block.Kind == outlet.CallOffs:
			files, err := callOffFiles(days(), block.Folder, p.outlets.Suppliers, said)
			if err != nil {
				return c, err
			}
			c.Others, c.Folders = append(c.Others, files...), append(c.Folders, block.Folder)
		case block.Kind == outlet.LineSide:
			c.Others = append(c.Others, lineSideFile(days(), block.File, said))
		case block.File != "":
			c.Others = append(c.Others, planFile(block.File))
		case block.Address.System == address.SQLite:
			spared = append(slices.Clip(spared), block.Address.Path)
		}
	}
	for _, file := range c.Others {
		if file.Fill == nil {
			said.Removed = append(said.Removed, file.Path)
		} else {
			said.Files = append(said.Files, file.Path)
		}
	}
	c.Others = append(c.Others, lists.Map(p.Also, planFile)...)
	for _, file := range c.Others {
		err = cmp.Or(err, outlet.Spare(spared, file.Path))
	}
	return c, err
}
