// Package engine is the playground's back end. It answers one JSON
// request with one JSON response, and does not know whether they travel over
// HTTP or to a worker in the browser.
//
// A request is an object whose "op" names an operation. A response holds either
// a "result" or an "error". Nothing runs between requests: a long run or a
// search advances by one slice of time for each, so it stops when its client
// stops asking.
package engine

import (
	"context"
	"encoding/json"
	"sync"

	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/tools/course"
)

// An Engine holds the sessions, searches and classes of any number of pages. It is safe for concurrent use.
type Engine struct {
	contents func() contents
	sessions store[*session]
	searches store[*searchJob]
	classes  store[*class]
}

// New returns an Engine that offers a catalog, and has no sessions.
func New(offered catalog.Catalog) *Engine {
	return &Engine{
		contents: sync.OnceValue(func() contents { return readContents(offered) }),
		sessions: store[*session]{maxItems: maxSessions, maxBytes: maxSessionBytes, idle: sessionIdle},
		searches: store[*searchJob]{maxItems: maxSearches, idle: searchIdle},
		classes:  store[*class]{maxItems: maxClasses, maxBytes: maxClasses * maxClass, idle: classIdle},
	}
}

// Close ends all sessions, searches and classes.
func (e *Engine) Close() {
	e.sessions.clear()
	e.searches.clear()
	e.classes.clear()
}

// A request has the fields of every operation. Each reads those that it needs.
type request struct {
	Op      string     `json:"op"`
	Session string     `json:"session"`
	Project project    `json:"work"`
	Steps   string     `json:"steps"`
	Breaks  []string   `json:"breaks"`
	Name    string     `json:"name"`
	Data    []byte     `json:"data"`
	Machine string     `json:"machine"`
	Link    string     `json:"link"`
	From    int        `json:"from"`
	Spec    searchSpec `json:"goal"`

	Draft course.Exercise `json:"draft"`
	Files []course.File   `json:"files"`
}

// Handle answers a request. It returns early if ctx ends.
func (e *Engine) Handle(ctx context.Context, body []byte) []byte {
	result, err := e.answer(clock.WithTimeout(ctx, requestTime), body)
	if err != nil {
		return ErrorResponse(err)
	}
	response, err := json.Marshal(map[string]any{"result": result})
	if err != nil {
		return ErrorResponse(err)
	}
	return response
}

func (e *Engine) answer(ctx context.Context, body []byte) (any, error) {
	if len(body) > MaxRequest {
		return nil, ErrTooLarge
	}
	var r request
	if err := json.Unmarshal(body, &r); err != nil {
		return nil, errorf(invalid, "the request cannot be read: %s", text.Tame(err.Error(), 200))
	}
	switch r.Op {
	case "contents":
		return e.contents(), nil
	case "load":
		return e.load(ctx, r.Project, r.Session)
	case "goto":
		return e.move(r.Session, func(s *session) error { return s.goTo(ctx, r.Steps) })
	case "run":
		return e.move(r.Session, func(s *session) error { return s.run(ctx, r.Steps, r.Breaks) })
	case "open":
		return openFile(r.Name, r.Data, r.Machine)
	case "share":
		return writeLink(r.Project)
	case "unshare":
		return readLink(r.Link)
	case "mark":
		return e.mark(ctx, r.Project, r.From)
	case "review":
		return reviewDraft(ctx, r.Draft)
	case "pack":
		return packDraft(r.Draft)
	case "unpack":
		return unpackDrafts(r.Files)
	case "upload":
		return e.upload(r.Session, r.Data)
	case "class":
		return e.readClass(ctx, r.Session, r.Name, r.Draft)
	case "grade":
		return e.grade(ctx, r.Session)
	case "search":
		return e.search(r.Spec)
	case "progress":
		return e.advance(ctx, r.Session)
	case "close":
		e.searches.remove(r.Session)
		e.sessions.remove(r.Session)
		e.classes.remove(r.Session)
		return nil, nil
	}
	return nil, errorf(invalid, "there is no operation %s", text.Quote(r.Op))
}
