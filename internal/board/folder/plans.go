package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

const mostFileBytes = 256 << 20

// planFile is one step's plan. It has only the parts that differ from the step before, so an edit costs a day or two.
type planFile struct {
	// Parts are the days, and then the backlog.
	Parts []part `json:"parts"`
}

type part struct {
	// In is the step whose file has this part, if this one does not.
	In int `json:"in,omitempty"`
	*layout.NamedDay
}

func (f *Folder) historyPath() string { return filepath.Join(f.Path, "history") }

func (f *Folder) planPath(step int) string {
	return filepath.Join(f.historyPath(), fmt.Sprintf("step-%06d.json", step))
}

// survey finds the numbers that are taken, and clears away what a killed server was writing.
func (f *Folder) survey() error {
	for _, folder := range []string{f.Path, f.historyPath()} {
		atomicfile.Sweep(folder)
	}
	paths, err := series.Newest(f.historyPath(), "step", "json")
	f.highest = series.Number(append(paths, "")[0])
	return err
}

// Add puts a plan on disk as a new step of a history, which is then to be stored.
func (f *Folder) Add(h *History, step Step, plan layout.Named) (int, error) {
	if len(h.Steps) > 0 {
		f.highest = max(f.highest, h.Steps[len(h.Steps)-1].Number)
	}
	f.highest++
	step.Number, step.Needs = f.highest, nil
	var file planFile
	var parts []part
	for i, day := range append(slices.Clip(plan.Days), layout.NamedDay{Names: plan.Backlog, Held: plan.Held}) {
		if i < len(f.last) && f.last[i].Equal(day) {
			file.Parts, parts, step.Needs = append(file.Parts, part{In: f.last[i].In}), append(parts, f.last[i]), append(step.Needs, f.last[i].In)
		} else {
			file.Parts, parts = append(file.Parts, part{NamedDay: &day}), append(parts, part{step.Number, &day})
		}
	}
	content, _ := json.Marshal(file) // it is only text and numbers
	step.Needs, step.Bytes = slices.Compact(slices.Sorted(slices.Values(step.Needs))), len(content)
	if err := os.MkdirAll(f.historyPath(), 0o777); err != nil {
		return 0, err
	}
	if _, err := os.Stat(f.planPath(slices.Min(append(slices.Clip(step.Needs), step.Number)))); err != nil && len(step.Needs) > 0 {
		f.last = nil // the folder was cleared meanwhile
		return f.Add(h, step, plan)
	}
	if err := write(f.planPath(step.Number), content); err != nil {
		return 0, err
	}
	f.last, h.Steps = parts, append(slices.Clip(h.Steps), step)
	return step.Number, nil
}

func write(path string, content []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error { _, err := w.Write(append(content, '\n')); return err })
}

// Plan returns a step's plan, as it was then.
func (f *Folder) Plan(step int) (plan layout.Named, err error) {
	files := map[int][]part{}
	read := func(step, least int) ([]part, error) {
		if files[step] == nil {
			var file planFile
			data, err := textfile.ReadBytes(f.planPath(step), mostFileBytes)
			if err == nil {
				err = json.Unmarshal(data, &file)
			}
			if err != nil {
				return nil, fmt.Errorf("cannot read the plan in %s: %w", f.planPath(step), err)
			}
			files[step] = file.Parts
		}
		if len(files[step]) < least {
			return nil, fmt.Errorf("%s lacks a part of its plan", f.planPath(step))
		}
		return files[step], nil
	}
	parts, err := read(step, 2)
	if err != nil {
		return plan, err
	}
	for i, p := range parts {
		if p.In > 0 {
			others, err := read(p.In, i+1)
			if err != nil {
				return plan, err
			}
			p = others[i]
		}
		if p.NamedDay == nil {
			return plan, errors.New(f.planPath(step) + " lacks a part of its plan")
		}
		plan.Days = append(plan.Days, *p.NamedDay)
	}
	last := len(plan.Days) - 1
	return layout.Named{Days: plan.Days[:last], Backlog: plan.Days[last].Names, Held: plan.Days[last].Held}, nil
}
