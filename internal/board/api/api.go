// Package api serves a session: the page, and the JSON routes that are all that the page uses.
package api

import (
	"context"
	"errors"
	"net/http"
	"reflect"
	"slices"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/mmsrun/mmsrun/internal/board/session"
	"github.com/mmsrun/mmsrun/internal/board/web"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
)

const prefix = "/api/v1"

const overview = `The planning board of mmsrun. Days and units are known by their indexes, from 0, and positions count from 1.
Every POST but /comparison/stop names the revision that its sender last saw, and gets 409 if the plan has changed since.
A body may have at most 1 MiB. Later releases may add fields to an answer. A list that is empty may be left out.`

// routes are the methods that answer requests.
type routes struct{ session *session.Session }

// Handler serves a session to those who have the token.
func Handler(s *session.Session, token string) http.Handler {
	guarded, open := http.NewServeMux(), http.NewServeMux()
	description := routes{s}.register(guarded)
	guarded.Handle("GET /{$}", web.Page("index.html", http.StatusOK))
	guarded.HandleFunc("GET "+prefix+"/published/{name}", routes{s}.publishedFile)
	guarded.HandleFunc("GET "+prefix+"/comparison/page", routes{s}.comparisonPage)
	open.Handle("GET /assets/", http.StripPrefix("/assets/", web.Assets()))
	open.HandleFunc("GET "+prefix+"/openapi.json", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = jsonfile.Write(w, description) // a client that has gone cannot be told
	})
	open.Handle("/", withToken(token, guarded))
	return guard(open)
}

// Description describes the routes, as /api/v1/openapi.json does.
func Description() *huma.OpenAPI { return routes{}.register(http.NewServeMux()) }

func (r routes) register(mux *http.ServeMux) *huma.OpenAPI {
	huma.ValidateStrictCasing = true // or a second "Action" would be decoded, but not checked
	huma.DefaultArrayNullable = false
	config := huma.DefaultConfig("mmsrun serve", "1")
	config.OpenAPIPath, config.DocsPath, config.SchemasPath, config.CreateHooks = "", "", "", nil
	config.Info.Description = overview
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{
		"query":  {Type: "apiKey", In: "query", Name: "token"},
		"bearer": {Type: "http", Scheme: "bearer"},
	}
	config.Security = []map[string][]string{{"query": {}}, {"bearer": {}}}
	api := humago.New(mux, config)
	api.UseMiddleware(func(ctx huma.Context, next func(huma.Context)) {
		if err := r.session.State().Bank.Registry.Guard(func() error { next(ctx); return nil }); err != nil {
			_ = huma.WriteErr(api, ctx, http.StatusInternalServerError, err.Error()) // a client that has gone cannot be told
		}
	})
	route(api, http.MethodGet, "/board", "board", "The plan at a glance: every day's scores, the backlog and any search.", r.board)
	route(api, http.MethodGet, "/orders", "orders", "Every unit, and the day that has it.", r.orders)
	route(api, http.MethodGet, "/days/{day}", "day", "One day's sequence, with its broken places and strained stations.", r.day)
	route(api, http.MethodGet, "/changes", "changes", "What differs from the baseline, as mmsrun diff gives it.", r.changes)
	route(api, http.MethodGet, "/review", "review", "In full, what a proposal would change, or else what the last change did unasked.", r.review)
	route(api, http.MethodGet, "/history", "history", "Every plan that the board has shown.", r.history)
	route(api, http.MethodGet, "/published", "published", "The published plans. /published/NAME gives each of their files.", r.published)
	route(api, http.MethodPost, "/places", "places", "Where some units could go in a day. It changes nothing.", r.places)
	route(api, http.MethodPost, "/reasons", "reasons", "Why some units are late or in the backlog. It changes nothing.", r.reasons)
	route(api, http.MethodPost, "/promise", "promise", "The earliest date for more units, from the plan as it stands. It changes nothing.", r.promise)
	route(api, http.MethodGet, "/comparison", "comparison", "What can be compared, and how the latest comparison goes. /comparison/page gives its page.", r.comparison)
	route(api, http.MethodPost, "/comparison", "compare", "Start a comparison. It answers once the cases are read, and changes no plan.", r.compare)
	route(api, http.MethodPost, "/comparison/stop", "stop-comparison", "Stop a comparison, and keep the seeds that every case has finished.", r.stopComparison)
	route(api, http.MethodPost, "/actions", "act", "Change the plan, steer a search, read the files again, or publish.", r.act)

	requests := []reflect.Type{
		reflect.TypeFor[Action](), reflect.TypeFor[Question](), reflect.TypeFor[Inquiry](),
		reflect.TypeFor[Wish](), reflect.TypeFor[WhatIf](), reflect.TypeFor[Case](), reflect.TypeFor[Stopping](),
	}
	for name, schema := range config.Components.Schemas.Map() {
		if !slices.Contains(requests, config.Components.Schemas.TypeFromRef("#/components/schemas/"+name)) {
			schema.AdditionalProperties = nil // answers may grow
		}
	}
	return api.OpenAPI()
}

func route[In, Out any](api huma.API, method, path, id, summary string, answer func(context.Context, *In) (*Out, error)) {
	// huma refuses a body that reaches its limit.
	operation := huma.Operation{Method: method, Path: prefix + path, OperationID: id, Summary: summary, MaxBodyBytes: MaxBody + 1}
	huma.Register(api, operation, func(ctx context.Context, in *In) (*struct{ Body *Out }, error) {
		out, err := answer(ctx, in)
		_, hasStatus := errors.AsType[huma.StatusError](err)
		switch {
		case err == nil || hasStatus:
			return &struct{ Body *Out }{out}, err
		case errors.Is(err, session.ErrConflict):
			return nil, huma.Error409Conflict(err.Error())
		case errors.Is(err, session.ErrDisk), errors.Is(err, session.ErrPublishing):
			return nil, huma.Error500InternalServerError(err.Error())
		}
		return nil, huma.Error422UnprocessableEntity(err.Error())
	})
}

func (r routes) changes(context.Context, *struct{}) (*difference.Difference, error) {
	return r.session.State().Changes(), nil
}
