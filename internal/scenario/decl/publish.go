package decl

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// Publish is a publish block.
type Publish struct {
	outlet.Block
	At hcl.Range
}

func (d *decoder) publish(block *hcl.Block) {
	kind := label(block)
	p := &Publish{outlet.Block{Kind: outlet.Kind(kind.Text)}, block.DefRange}
	names, known := map[outlet.Kind][]string{
		outlet.Plan: {"file", "database", "table", "time_limit"}, outlet.CallOffs: {"folder!"}, outlet.LineSide: {"file!"},
	}[p.Kind]
	if !known {
		d.faults.Errorf(kind.At, "there is nothing to publish that is called %q.%s", kind.Text, d.faults.Hint(kind.Text, []string{string(outlet.Plan), string(outlet.CallOffs), string(outlet.LineSide)}))
		return
	}
	args := d.open(block, names...)
	file, table := args.get("file"), args.get("table")
	p.File, p.Folder, p.Table = file.Path(), args.get("folder").Path(), table.Text()
	extensions := []string{".csv", ".xlsx"}
	if p.Kind == outlet.Plan {
		extensions = append(extensions, ".json", ".html")
	}
	switch parts := strings.Split(p.Table, "."); {
	case args.faulty() || p.Kind == outlet.CallOffs:
	case args.has("file"):
		args.refuse("is for a table, and this block has a file. Give each its own block", "database", "table", "time_limit")
		if !slices.Contains(extensions, strings.ToLower(filepath.Ext(p.File))) {
			file.Errorf("must end with one of %s", strings.Join(extensions, ", "))
		}
	case !args.has("database") || !args.has("table"):
		d.faults.Errorf(p.At, `publish "plan" needs "database" and "table", or else "file"`)
	case len(parts) > 2 || slices.Contains(parts, ""):
		table.Errorf(`must be a name such as "sequence" or "mes.sequence"`)
	default:
		p.Database = *args.database()
	}
	if !args.faulty() {
		d.Publish = append(d.Publish, p)
	}
}

// refusePublishing reports the publish blocks that a line has to itself, since each would get the plan of all the lines.
func (f *Files) refusePublishing(line *Files) {
	for _, block := range line.blocks {
		if block.Type == "publish" && !slices.Contains(f.Included, source.Identity(block.DefRange.Filename)) {
			f.faults.Errorf(block.DefRange, "a publish block writes the plan of all lines, so move it to the file with the horizon block, %s", f.Path)
		}
	}
}
