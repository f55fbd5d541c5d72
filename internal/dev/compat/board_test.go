package compat

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/planner"
)

// serveBoard serves a copy of testdata/board, whose day.board holds edits of the first format.
func serveBoard(t *testing.T) *planner.Server {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/board")))
	must(t, os.Mkdir(filepath.Join(folder, "day.board"), 0o777))
	must(t, os.Rename(filepath.Join(folder, "edits.json"), filepath.Join(folder, "day.board", "edits.json")))
	server, err := planner.Serve("mmsrun", folder, "day.hcl")
	must(t, err)
	t.Cleanup(server.Kill)
	return server
}

func TestStoredEdits(t *testing.T) {
	var (
		day     struct{ Units, Pins []int }
		changes struct{ Moved, Missing []struct{ Name string } }
	)
	server := serveBoard(t)
	must(t, server.Call("days/0", nil, &day))
	must(t, server.Call("changes", nil, &changes))
	if got := fmt.Sprint(day, changes); got != "{[3 0 1] [2]} {[{C}] [{B}]}" {
		refuse(t, []string{"stored edits are now read as " + got})
	}
}
