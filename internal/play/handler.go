package play

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/play/engine"
)

const (
	apiPath = "/api/v1"

	maxRequests = 64               // that are being read, are waiting, or are being answered
	maxWorkers  = 8                // of those, how many are being answered, if there are cores for them
	maxWait     = 20 * time.Second // for a turn to be answered
)

type handler struct {
	answer            func(context.Context, []byte) []byte
	hostName          string
	requests, workers chan struct{} // semaphores for maxRequests and maxWorkers
}

func newHandler(answer func(context.Context, []byte) []byte, hostName string) *handler {
	workers := min(max(2, runtime.GOMAXPROCS(0)), maxWorkers)
	return &handler{answer, hostName, make(chan struct{}, maxRequests), make(chan struct{}, workers)}
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy+"; frame-ancestors 'none'")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-cache")
	switch {
	case !h.isOwnHost(r):
		http.Error(w, "The playground does not answer to this host name. Use the address that tarpit serve printed.", http.StatusForbidden)
	case isForeign(r):
		http.Error(w, "The playground does not answer pages from other sites.", http.StatusForbidden)
	case r.URL.Path == apiPath:
		h.serveAPI(w, r)
	default:
		serveFile(w, r)
	}
}

// serveFile serves the embedded page. It has its own table of content types, because package mime reads one from the disk.
func serveFile(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	data, err := fs.ReadFile(pageFiles(), name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	if !allowed(w, r, http.MethodGet, http.MethodHead) {
		return
	}
	types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	w.Header().Set("Content-Type", types[path.Ext(name)]+"; charset=utf-8")
	w.Write(data)
}

func allowed(w http.ResponseWriter, r *http.Request, methods ...string) bool {
	if slices.Contains(methods, r.Method) {
		return true
	}
	w.Header().Set("Allow", strings.Join(methods, ", "))
	http.Error(w, "Use "+methods[0]+" here.", http.StatusMethodNotAllowed)
	return false
}

// serveAPI gives the status 200 to whatever the engine answers, errors too.
func (h *handler) serveAPI(w http.ResponseWriter, r *http.Request) {
	if !allowed(w, r, http.MethodPost) {
		return
	}
	// Another site's page cannot send this type without a CORS preflight, which this server never approves.
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		http.Error(w, "Send application/json.", http.StatusUnsupportedMediaType)
		return
	}
	status, response := http.StatusServiceUnavailable, engine.ErrorResponse(engine.ErrBusy)
	select {
	case h.requests <- struct{}{}:
		defer func() { <-h.requests }()
		status, response = h.exchange(w, r)
	default:
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	w.Write(response)
}

func (h *handler) exchange(w http.ResponseWriter, r *http.Request) (status int, response []byte) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, engine.MaxRequest))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return http.StatusRequestEntityTooLarge, engine.ErrorResponse(engine.ErrTooLarge)
	} else if err != nil {
		return http.StatusBadRequest, engine.ErrorResponse(err)
	}
	select {
	case h.workers <- struct{}{}:
		defer func() { <-h.workers }()
		return http.StatusOK, h.answer(r.Context(), body) // the context ends when the client leaves
	case <-r.Context().Done():
	case <-time.After(maxWait):
	}
	return http.StatusServiceUnavailable, engine.ErrorResponse(engine.ErrBusy)
}
