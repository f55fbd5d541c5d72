package folder

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

const (
	// formatVersion is that of edits.json. Adding a field does not raise it.
	formatVersion = 2
	// Past either of these, the oldest steps are forgotten.
	mostSteps = 1000
	mostBytes = 256 << 20
)

// History is all that outlasts the server, but for the steps' plans. Copies share their lists, so none is changed in place.
type History struct {
	FormatVersion int  `json:"format_version"`
	Work          Work `json:"work"`
	// Others were begun with other flags, and are taken up again by those.
	Others []Work `json:"others,omitempty"`
	// Steps are by rising number. Forgotten counts those that have made room.
	Steps     []Step `json:"steps"`
	Forgotten int    `json:"forgotten,omitempty"`
}

// Flags tell one piece of work on a scenario from another.
type Flags struct {
	// Variables and Demands are as --var and --demand gave them, but for passwords.
	Variables map[string]string `json:"variables,omitempty"`
	Demands   []string          `json:"demands,omitempty"`
	// Plan is a checksum of the sequences that --plan gave, or empty.
	Plan string `json:"plan,omitempty"`
}

// Work is where a planner stands among the steps.
type Work struct {
	Flags
	Current int `json:"current"`
	// Redo ends with the step that comes next.
	Redo    []int    `json:"redo,omitempty"`
	Waiting *Waiting `json:"waiting,omitempty"`
	// Line is a checksum of the published plan that the scenario last read, or empty.
	Line string `json:"line,omitempty"`
	// Edited says that the planner has changed the plan since it was made or published, and Used when either was last done.
	Edited bool      `json:"edited,omitempty"`
	Used   time.Time `json:"used,omitzero"`
}

// Waiting is a search's result that was neither accepted nor dropped.
type Waiting struct {
	Step int `json:"step"`
	// Sequencer is empty if all days were planned. Otherwise it has run on a stretch of one.
	Sequencer string  `json:"sequencer,omitempty"`
	Day       int     `json:"day,omitempty"`
	First     int     `json:"first,omitempty"`
	Last      int     `json:"last,omitempty"`
	Seconds   float64 `json:"seconds"`
	Message   string  `json:"message,omitempty"`
}

// Step is one plan that the board has shown. The steps that it names may be forgotten, and 0 is none.
type Step struct {
	Number int       `json:"number"`
	Label  string    `json:"label"`
	Time   time.Time `json:"time"`
	// Parent is what undo goes back to. Opened is the plan that it descends from, if not itself.
	Parent int `json:"parent,omitempty"`
	Opened int `json:"opened,omitempty"`
	// Source is set if it is only another step's plan, fitted to other files, or if such files have put it in that one's place.
	Source int `json:"source,omitempty"`
	// Published is the number of the files that it was last published as.
	Published int `json:"published,omitempty"`
	// Needs are the steps whose files hold parts of its plan, and Bytes is the size of its own.
	Needs []int `json:"needs,omitempty"`
	Bytes int   `json:"bytes"`
}

// Whole returns the step that has its plan as it was made, before any files cut it down.
func (s Step) Whole() int {
	if s.Opened == 0 { // it is a plan of its own, and its source is the one that it has replaced
		return s.Number
	}
	return cmp.Or(s.Source, s.Number)
}

// Step returns the step of a number, or else one whose number is 0.
func (h History) Step(number int) Step {
	if i, found := slices.BinarySearchFunc(h.Steps, number, func(s Step, n int) int { return s.Number - n }); found {
		return h.Steps[i]
	}
	return Step{}
}

// Current returns the step of the plan as it stands.
func (h History) Current() Step { return h.Step(h.Work.Current) }

// Opened returns the number of the step that the plan descends from.
func (h History) Opened() int { return cmp.Or(h.Current().Opened, h.Work.Current) }

// Load returns an empty history if none is stored.
func (f *Folder) Load() (h History, err error) {
	if _, err := os.Stat(f.EditsPath()); errors.Is(err, fs.ErrNotExist) {
		return h, nil
	}
	data, err := textfile.ReadBytes(f.EditsPath(), mostFileBytes)
	if err == nil {
		err = json.Unmarshal(data, &h)
	}
	switch {
	case h.FormatVersion > formatVersion:
		return h, fmt.Errorf("%s is of a later release (format %d): use that release, or move the file away to start afresh", f.EditsPath(), h.FormatVersion)
	case err == nil && h.FormatVersion == 1:
		h, err = f.upgrade(data)
	}
	if err == nil && h.Current().Number == 0 {
		err = errors.New("it holds no plan")
	}
	if err != nil {
		return h, fmt.Errorf("cannot read the edits in %s: %w. Move the file away to start afresh", f.EditsPath(), err)
	}
	return h, nil
}

// upgrade makes two steps of the first format, which held the plan that was opened and the plan as it stood.
func (f *Folder) upgrade(data []byte) (h History, err error) {
	var old struct {
		Flags
		Opened, Current layout.Named
	}
	if err := json.Unmarshal(data, &old); err != nil || len(old.Opened.Days) == 0 || len(old.Current.Days) == 0 {
		return h, err
	}
	saved := time.Now()
	if info, err := os.Stat(f.EditsPath()); err == nil {
		saved = info.ModTime()
	}
	opened, err := f.Add(&h, Step{Label: "open the plan", Time: saved}, old.Opened)
	if err != nil {
		return h, err
	}
	h.Work = Work{Flags: old.Flags, Edited: true, Used: saved}
	h.Work.Current, err = f.Add(&h, Step{Label: "the edits of an earlier release", Time: saved, Parent: opened, Opened: opened}, old.Current)
	return h, err
}

// Store returns once a history is safe on disk. It may make room by forgetting steps.
func (f *Folder) Store(h *History) error {
	h.FormatVersion = formatVersion
	unneeded := h.trim(mostSteps, mostBytes)
	content, _ := json.Marshal(h) // it is only text, times and numbers
	if err := write(f.EditsPath(), content); err != nil {
		return err
	}
	for _, step := range unneeded {
		_ = os.Remove(f.planPath(step)) // one that stays only takes room
	}
	return nil
}

// trim forgets the oldest steps, a tenth more than it must so that this is rare, and returns those whose files can go.
// It spares what this work and the latest others stand on. A plant may give other flags every day.
func (h *History) trim(mostSteps, mostBytes int) (unneeded []int) {
	count, size := len(h.Steps), 0
	for _, step := range h.Steps {
		size += step.Bytes
	}
	if count <= mostSteps && size <= mostBytes {
		return nil
	}
	spared := map[int]bool{h.Steps[count-1].Number: true}
	others := slices.SortedFunc(slices.Values(h.Others), func(a, b Work) int { return b.Current - a.Current })
	for _, work := range append(others[:min(len(others), mostSteps/10)], h.Work) {
		current := h.Step(work.Current)
		for _, step := range []int{current.Number, current.Opened, current.Source, cmp.Or(work.Waiting, new(Waiting)).Step} {
			spared[step] = true
		}
	}
	needed := map[int]bool{}
	h.Steps = slices.DeleteFunc(slices.Clone(h.Steps), func(step Step) bool {
		files := append(slices.Clip(step.Needs), step.Number)
		if spared[step.Number] || 10*count <= 9*mostSteps && size <= mostBytes/10*9 {
			for _, file := range files {
				needed[file] = true
			}
			return false
		}
		count, size, h.Forgotten, unneeded = count-1, size-step.Bytes, h.Forgotten+1, append(unneeded, files...)
		return true
	})
	slices.Sort(unneeded)
	return slices.DeleteFunc(slices.Compact(unneeded), func(file int) bool { return needed[file] })
}
