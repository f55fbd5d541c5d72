// Package web holds the board's page: plain modules, which are served as they are written.
package web

import (
	"embed"
	"io/fs"
	"net/http"
	"path"

	"github.com/mmsrun/mmsrun/internal/report/page"
)

//go:embed assets
var files embed.FS

// Page serves a page, which holds no data.
func Page(name string, status int) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, name, status) })
}

// Assets serves the scripts and styles by their names.
func Assets() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, r.URL.Path, http.StatusOK) })
}

func serve(w http.ResponseWriter, r *http.Request, name string, status int) {
	content, err := fs.ReadFile(files, "assets/"+name)
	if name == "report.css" {
		content, err = page.Styles(), nil
	}
	if err != nil {
		http.NotFound(w, r)
		return
	}
	// Not by package mime: on Windows that asks the registry, which often calls scripts plain text.
	kind := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}[path.Ext(name)]
	w.Header().Set("Content-Type", kind+"; charset=utf-8")
	w.WriteHeader(status)
	_, _ = w.Write(content) // a client that has gone cannot be told
}
