package api

import (
	"context"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/folder"
)

// reportPolicy gives a report an origin of its own, in which nothing runs.
const reportPolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"

// History lists the plans that the board has shown.
type History struct {
	Steps     []Step `json:"steps" doc:"The newest first. The results of searches are among them, whether or not they were accepted."`
	Current   int    `json:"current" doc:"The step of the plan as it stands."`
	Forgotten int    `json:"forgotten,omitempty" doc:"How many of the oldest have made room."`
}

// Step is one plan of the history.
type Step struct {
	Step      int       `json:"step"`
	Label     string    `json:"label" doc:"What led to it."`
	Time      time.Time `json:"time"`
	Aside     bool      `json:"aside,omitempty" doc:"The plan as it stands does not follow from it: it was undone or dropped, or is of other work."`
	Published int       `json:"published,omitempty" doc:"The number of the files that it was last published as."`
}

func (r routes) history(context.Context, *struct{}) (*History, error) {
	stored := r.session.State().History
	h, ancestor := &History{Current: stored.Work.Current, Forgotten: stored.Forgotten}, stored.Work.Current
	for _, step := range slices.Backward(stored.Steps) {
		if h.Steps = append(h.Steps, Step{step.Number, step.Label, step.Time, step.Number != ancestor, step.Published}); step.Number == ancestor {
			ancestor = step.Parent
		}
	}
	return h, nil
}

// Publications lists the published plans.
type Publications struct {
	Plans []Publication `json:"plans" doc:"The newest first."`
}

// Publication is one numbered set of files.
type Publication struct {
	Number int       `json:"number"`
	Time   time.Time `json:"time"`
	Files  []string  `json:"files" doc:"Their names."`
}

func (r routes) published(context.Context, *struct{}) (*Publications, error) {
	all, err := r.session.Publications()
	if err != nil {
		return nil, huma.Error500InternalServerError(err.Error())
	}
	return &Publications{lists.OrEmpty(lists.Map(all, func(p folder.Publication) Publication {
		return Publication{p.Number, p.Time, lists.Map(slices.Concat(p.Plans, p.Reports), filepath.Base)}
	}))}, nil
}

// publishedFile serves a file of the list. The name only chooses among those, and is never part of a path.
func (r routes) publishedFile(w http.ResponseWriter, request *http.Request) {
	all, _ := r.session.Publications() // what cannot be listed is not found
	name := request.PathValue("name")
	for _, p := range all {
		for _, path := range slices.Concat(p.Plans, p.Reports) {
			if filepath.Base(path) != name {
				continue
			}
			file, err := os.Open(path)
			if err != nil {
				refuse(w, http.StatusInternalServerError, err.Error())
				return
			}
			defer func() { _ = file.Close() }() // it was only read
			if w.Header().Set("Content-Security-Policy", reportPolicy); slices.Contains(p.Reports, path) {
				w.Header().Set("Content-Type", "text/html; charset=utf-8")
			} else {
				w.Header().Set("Content-Type", "application/octet-stream")
				w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
			}
			http.ServeContent(w, request, name, time.Time{}, file)
			return
		}
	}
	refuse(w, http.StatusNotFound, "No published plan has a file of that name.")
}
