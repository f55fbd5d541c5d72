package load

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/past"
	"github.com/mmsrun/mmsrun/internal/table"
)

// findPublished takes a folder for the newest plan in it.
func (l *loader) findPublished(w *week) {
	path := w.Published.Text
	switch info, err := os.Stat(path); {
	case path == "":
	case err == nil && info.IsDir():
		if w.published, err = series.Newest(path, "plan", "csv", "xlsx"); err != nil {
			l.faults.Errorf(w.Published.At, "the folder of published plans cannot be read: %v", err)
		}
	case errors.Is(err, fs.ErrNotExist) && filepath.Ext(path) == "":
		l.checkNewFolder(w)
	default:
		w.published = []string{path}
	}
	if l.inputs = append(l.inputs, w.published...); l.options.Afresh {
		w.published = nil
	}
}

// checkNewFolder stops at a folder that does not exist where one beside it has plans, since a slip in its name would drop the frozen zone.
func (l *loader) checkNewFolder(w *week) {
	parent, name := filepath.Dir(w.Published.Text), filepath.Base(w.Published.Text)
	beside, err := os.ReadDir(parent)
	if err != nil {
		l.faults.Errorf(w.Published.At, "the folder of published plans cannot be reached: %v", err)
	}
	for _, other := range beside {
		if suggest.Nearest(name, []string{other.Name()}) == "" {
			continue
		}
		if plans, _ := series.Newest(filepath.Join(parent, other.Name()), "plan", "csv", "xlsx"); len(plans) > 0 {
			l.faults.Errorf(w.Published.At, "there is no folder %q, but %q has published plans. Correct the name. To start again with no published plan, create the folder", name, other.Name())
			return
		}
	}
}

func actualsOf(s *scenario) []*decl.Table {
	return slices.DeleteFunc(decl.Blocks[*decl.Table](s.Declared), func(block *decl.Table) bool { return block.Kind != decl.Actuals })
}

func (l *loader) readPast(w *week) bool {
	var lines []*past.Line
	for _, s := range w.lines {
		line := &past.Line{Name: s.Name, Hours: s.Declared.Line, Shops: lists.Map(s.Declared.Shops, func(shop *decl.Shop) string { return shop.Text })}
		for _, block := range actualsOf(s) {
			list, err := w.shared.Actuals(block)
			if !assemble.ReportTable(l.faults, block.At, err) {
				return false
			}
			line.Actuals = append(line.Actuals, past.Actuals{Table: block, List: list})
		}
		lines = append(lines, line)
	}
	if w.past = past.Read(w.Horizon, lines, w.published, l.faults); w.past == nil {
		return false
	}
	for _, s := range w.lines {
		if s.Published = w.past.Published; s.Published == nil && w.Published.Text != "" {
			s.Published = new(table.Plan)
		}
	}
	return true
}
