package play

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/play/engine"
)

// startServer serves the playground on loopback until the test ends.
func startServer(t *testing.T) *Server {
	server, err := Listen(":0")
	if err != nil {
		t.Fatal(err)
	}
	offered, err := catalog.Load(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- server.Serve(t.Context(), offered) }()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return server
}

func apiRequest(body io.Reader) *http.Request {
	r := httptest.NewRequest(http.MethodPost, "http://localhost:8087"+apiPath, body)
	r.Header.Set("Content-Type", "application/json")
	return r
}

func record(h http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func echo(_ context.Context, body []byte) []byte { return body }

func TestListen(t *testing.T) {
	server := startServer(t)
	if !server.IsPrivate() || !strings.HasPrefix(server.URL(), "http://127.0.0.1:") || !strings.HasPrefix(DefaultAddress, "127.0.0.1:") {
		t.Errorf("with no host, it listens at %s", server.URL())
	}
	for address, want := range map[string]string{"8087": "not an address", "localhost:http": "not an address", server.address.String(): "choose another"} {
		if _, err := Listen(address); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Listen(%q): %v; want %q", address, err, want)
		}
	}
}

func TestRoutes(t *testing.T) {
	h := newHandler(echo, "")
	for _, c := range []struct {
		method, path string
		status       int
		kind         string
	}{
		{"GET", "/", 200, "text/html"},
		{"GET", "/js/main.js", 200, "text/javascript"},
		{"GET", "/css/base.css", 200, "text/css"},
		{"GET", "/icon.svg", 200, "image/svg+xml"},
		{"POST", "/", 405, "text/plain"},
		{"GET", "/api/v1", 405, "text/plain"},
		{"OPTIONS", "/api/v1", 405, "text/plain"},
		{"POST", "/api/v1", 415, "text/plain"},
		// These exist beside the test, or beside the page's source.
		{"GET", "/server.go", 404, "text/plain"},
		{"GET", "/../server.go", 404, "text/plain"},
		{"GET", "/js/%2e%2e/%2e%2e/server.go", 404, "text/plain"},
		{"GET", "/tsconfig.json", 404, "text/plain"},
		{"GET", "/js/", 404, "text/plain"},
		{"GET", "/js", 404, "text/plain"},
	} {
		w := record(h, httptest.NewRequest(c.method, "http://localhost"+c.path, nil))
		if w.Code != c.status || !strings.HasPrefix(w.Header().Get("Content-Type"), c.kind) {
			t.Errorf("%s %s: %d %s; want %d %s", c.method, c.path, w.Code, w.Header().Get("Content-Type"), c.status, c.kind)
		}
		if got := w.Header().Get("Content-Security-Policy"); !strings.Contains(got, "default-src 'none'") || strings.Contains(got, "unsafe") {
			t.Errorf("%s %s has the policy %q", c.method, c.path, got)
		}
	}
}

// No request leaves the process here: the names are only text in its headers.
func TestForeignHostsAndOrigins(t *testing.T) {
	h := newHandler(echo, "classroom.test")
	for _, c := range []struct {
		host, origin, site string
		status             int
	}{
		{"127.0.0.1:8087", "", "", 200},
		{"LOCALHOST:9000", "http://localhost:9000", "same-origin", 200},
		{"[::1]:8087", "http://[::1]:8087", "", 200},
		{"classroom.test:8087", "", "", 200},
		{"192.0.2.7:8087", "http://192.0.2.7:8087", "", 200},
		{"192.0.2.8:8087", "", "", 403},
		{"", "", "", 403},
		{"other.test:8087", "http://other.test:8087", "same-origin", 403},
		{"localhost.other.test", "", "", 403},
		{"127.0.0.1.other.test", "", "", 403},
		{"localhost:8087", "http://other.test", "", 403},
		{"localhost:8087", "http://localhost:8088", "", 403},
		{"localhost:8087", "null", "", 403},
		{"localhost:8087", "", "cross-site", 403},
	} {
		r := apiRequest(strings.NewReader("{}"))
		r = r.WithContext(context.WithValue(r.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.IPv4(192, 0, 2, 7)}))
		r.Host = c.host
		r.Header.Set("Sec-Fetch-Site", c.site)
		if c.origin != "" {
			r.Header.Set("Origin", c.origin)
		}
		if got := record(h, r).Code; got != c.status {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += len(p)
	return len(p), nil
}

func TestAnEndlessBodyIsRefused(t *testing.T) {
	body := &endless{}
	w := record(newHandler(echo, ""), apiRequest(body))
	if w.Code != http.StatusRequestEntityTooLarge || !strings.Contains(w.Body.String(), "too-large") || body.read > engine.MaxRequest+1 {
		t.Errorf("got %d %s after %d bytes", w.Code, w.Body, body.read)
	}
}

func TestRequestsAtOnceAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var working, refused atomic.Int32
		release := make(chan struct{})
		h := newHandler(func(context.Context, []byte) []byte {
			working.Add(1)
			<-release
			return nil
		}, "")
		var clients sync.WaitGroup
		for range maxRequests + 5 {
			clients.Go(func() {
				if record(h, apiRequest(nil)).Code == http.StatusServiceUnavailable {
					refused.Add(1)
				}
			})
		}
		synctest.Wait()
		if working.Load() > maxWorkers || refused.Load() != 5 {
			t.Errorf("%d are worked on, and %d were refused", working.Load(), refused.Load())
		}
		time.Sleep(maxWait + time.Second)
		synctest.Wait()
		if working.Load()+refused.Load() != maxRequests+5 {
			t.Errorf("some wait for ever: %d are worked on, and %d were refused", working.Load(), refused.Load())
		}
		close(release)
		clients.Wait()
	})
}

func TestWorkStopsWhenTheClientLeaves(t *testing.T) {
	ctx, leave := context.WithCancel(t.Context())
	stopped := make(chan struct{})
	server := httptest.NewServer(newHandler(func(ctx context.Context, _ []byte) []byte {
		leave()
		<-ctx.Done()
		close(stopped)
		return nil
	}, ""))
	defer server.Close()
	r, _ := http.NewRequestWithContext(ctx, http.MethodPost, server.URL+apiPath, strings.NewReader("{}"))
	r.Header.Set("Content-Type", "application/json")
	if _, err := server.Client().Do(r); err == nil {
		t.Error("the request ended before its client left")
	}
	select {
	case <-stopped:
	case <-time.After(patience):
		t.Error("the work goes on")
	}
}

func TestASiteNeverReplacesOtherFiles(t *testing.T) {
	index := filepath.Join(t.TempDir(), "index.html")
	os.WriteFile(index, []byte("mine"), 0o666)
	err := WriteSite(t.Context(), filepath.Dir(index), "", nil)
	if data, _ := os.ReadFile(index); err == nil || string(data) != "mine" {
		t.Errorf("got the error %v, and the file holds %.20q", err, data)
	}
}
