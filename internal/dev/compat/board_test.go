package compat

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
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

// The fixture has a plan with steps behind it and one undone, a pin that has come forward, and a result that waits.
func TestStoredHistory(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/board-2")))
	must(t, os.Rename(filepath.Join(folder, "stored"), filepath.Join(folder, "day.board")))
	server, err := planner.Serve("mmsrun", folder, "day.hcl")
	must(t, err)
	t.Cleanup(server.Kill)
	var (
		board struct {
			Revision   int
			Undo, Redo string
			Search     struct{ Sequencer string }
		}
		day struct{ Units, Pins []int }
		got []string
	)
	look := func(path string) {
		day.Pins = nil
		must(t, server.Call(path, nil, &day))
		got = append(got, fmt.Sprint(day))
	}
	act := func(action map[string]any) {
		action["revision"] = board.Revision
		must(t, server.Call("actions", action, &board))
	}
	must(t, server.Call("board", nil, &board))
	got = append(got, board.Undo, board.Redo, board.Search.Sequencer)
	look("days/0")
	look("days/0?result=true")
	act(map[string]any{"action": "drop"})
	act(map[string]any{"action": "move", "units": []int{2}, "day": 0, "position": 1})
	look("days/0")
	act(map[string]any{"action": "restore", "step": 1})
	look("days/0")
	if got := strings.Join(got, "; "); got != "hold back B; move A; batch; {[1 0 3] [3]}; {[0 1 3] [3]}; {[2 1 0 3] [4]}; {[0 1 2 3] []}" {
		refuse(t, []string{"a stored history is now read as " + got})
	}
}

// The fixture has a move on the second day that was repaired in the earlier shops, and a pin.
func TestStoredShopsOnTheBoard(t *testing.T) {
	const kept = "testdata/shops/board"
	folder, flags := t.TempDir(), []string{"week.hcl"}
	must(t, os.CopyFS(folder, os.DirFS("testdata/shops")))
	if unrecorded(kept) {
		flags = append(flags, "--plan", "chosen.csv")
	} else {
		must(t, os.Rename(filepath.Join(folder, "board"), filepath.Join(folder, "week.board")))
	}
	server, err := planner.Serve("mmsrun", folder, flags...)
	must(t, err)
	t.Cleanup(server.Kill)
	var (
		board struct{ Revision int }
		day   struct {
			Units, Pins []int
			Shops       []struct {
				Units  []int
				Buffer struct{ Lane []int }
			}
		}
	)
	if unrecorded(kept) {
		must(t, server.Call("board", nil, &board))
		must(t, server.Call("actions", map[string]any{"revision": board.Revision, "action": "move", "units": []int{8}, "day": 1, "position": 1}, &board))
		must(t, server.Call("actions", map[string]any{"revision": board.Revision, "action": "pin", "units": []int{8}}, &board))
		must(t, os.CopyFS(kept, os.DirFS(filepath.Join(folder, "week.board"))))
	}
	must(t, server.Call("days/1", nil, &day))
	if got := fmt.Sprint(day); got != "{[8 5 6 7] [1] [{[8 5 6 7] {[]}} {[8 5 7 6] {[]}} {[8 5 6 7] {[2 2 2 1]}}]}" {
		refuse(t, []string{"a stored day with shops is now read as " + got})
	}
}
