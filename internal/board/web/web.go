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

// Page serves the page, which holds no data.
func Page() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, "index.html") })
}

// Assets serves the scripts and styles by their names.
func Assets() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, r.URL.Path) })
}

func serve(w http.ResponseWriter, r *http.Request, name string) {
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
	_, _ = w.Write(content) // a client that has gone cannot be told
}
