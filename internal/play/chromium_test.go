package play

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// patience is how long a test waits for anything. Only a failure takes that long.
const patience = 4 * time.Minute

// startChromium returns the context of a new browser, or skips the test if there is none.
func startChromium(t *testing.T) context.Context {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	switch required := os.Getenv("TARPIT_REQUIRE_BROWSER") == "1"; {
	case path == "" && required:
		t.Fatal("TARPIT_REQUIRE_BROWSER is 1, but there is no Chromium on PATH")
	case path == "":
		t.Skip("there is no Chromium on PATH, so the playground is not tested in a browser")
	case testing.Short() && !required:
		t.Skip("with -short, the playground is not tested in a browser")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("mute-audio", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	browser, closeBrowser := chromedp.NewContext(allocator)
	t.Cleanup(func() {
		closeBrowser()
		stop()
	})
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// startHost builds the static form, and serves it as a careless host would: deep in a path, and with the wrong type for
// the engine. Every other time it declares that as gzip, as some hosts do, so that the browser unpacks it.
func startHost(t *testing.T) (url string) {
	const prefix = "/~teacher/course/"
	folder := t.TempDir()
	if err := WriteSite(t.Context(), folder, "", nil); err != nil {
		t.Fatal(err)
	}
	files := http.StripPrefix(prefix, http.FileServer(http.Dir(folder)))
	var loads atomic.Int32
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, engineFile) {
			w.Header().Set("Content-Type", "text/plain")
			if loads.Add(1)%2 == 0 {
				w.Header().Set("Content-Encoding", "gzip")
			}
		}
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(host.Close)
	return host.URL + prefix
}

// A tab is the playground in a browser profile of its own, worked with real clicks and keys.
type tab struct {
	*testing.T
	ctx, browser context.Context
	url          string
}

// openTab fails its test for any exception, broken policy or missing file that the console shows.
func openTab(t *testing.T, browser context.Context, url string) tab {
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithNewBrowserContext())
	messages, read := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(read)
		for m, err := range messages {
			if err != nil {
				return
			}
			if m.IsException() || m.Type == chromedp.ConsoleError {
				t.Errorf("on the console: %v", m)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-read
	})
	p := tab{t, ctx, browser, url}
	p.do(chromedp.EmulateViewport(1280, 800))
	p.visit(url)
	return p
}

// anotherBrowser opens an address as another person would, with nothing stored.
func (p tab) anotherBrowser(address string) tab {
	other := openTab(p.T, p.browser, address)
	other.url = p.url
	return other
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

// visit loads the page afresh, even if only the fragment differs.
func (p tab) visit(url string) {
	p.Helper()
	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(url))
	p.settle()
}

func (p tab) reload() {
	p.Helper()
	p.do(chromedp.Reload())
	p.settle()
}

// settle waits until the page has started, and has nothing more to ask of the engine.
func (p tab) settle() {
	p.Helper()
	p.await(`$("#app:not([hidden]) #workbench:not([data-busy])") !== null`, "true")
}

// eval returns an expression's value as a string. It may use $ and $$ to find elements.
func (p tab) eval(expression string) string {
	p.Helper()
	const prelude = `const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];`
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](fmt.Sprintf("{ %s String(%s) }", prelude, expression)))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

// await waits for an expression to have a value.
func (p tab) await(expression, want string) {
	p.Helper()
	p.awaitValue(expression, want, func() string { return p.eval(expression) })
}

func (p tab) awaitValue(what, want string, value func() string) {
	p.Helper()
	poll := time.NewTicker(15 * time.Millisecond)
	defer poll.Stop()
	for end := time.Now().Add(patience); ; <-poll.C {
		got := value()
		if got == want {
			return
		}
		if time.Now().After(end) {
			p.Fatalf("%s is %q; want %q. The page says:\n%s", what, got, want, p.eval("document.body.innerText"))
		}
	}
}

func quoted(s string) string {
	data, _ := json.Marshal(s)
	return string(data)
}

// content is the expression for a field's value, or another element's text.
func content(selector string) string {
	return fmt.Sprintf(`((e) => e?.matches("input, textarea") ? e.value : e?.textContent)($(%s))`, quoted(selector))
}

func (p tab) shows(selector, want string) {
	p.Helper()
	p.await(content(selector), want)
}

func (p tab) mentions(selector, part string) {
	p.Helper()
	p.await(fmt.Sprintf(`((text) => text?.includes(%s) || text)(%s)`, quoted(part), content(selector)), "true")
}

func (p tab) counts(selector string, want int) {
	p.Helper()
	p.await(fmt.Sprintf(`$$(%s).length`, quoted(selector)), fmt.Sprint(want))
}

// click waits until nothing covers the middle of an element, and clicks there.
func (p tab) click(selector string) {
	p.Helper()
	find := fmt.Sprintf(`((e) => {
		e?.scrollIntoView({block: "nearest"});
		const box = e?.getBoundingClientRect(), x = box?.x + box?.width / 2, y = box?.y + box?.height / 2;
		return e?.contains(document.elementFromPoint(x, y)) ? x + " " + y : "";
	})($(%s))`, quoted(selector))
	p.await(find+` !== ""`, "true")
	var x, y float64
	fmt.Sscan(p.eval(find), &x, &y)
	p.do(chromedp.MouseClickXY(x, y))
}

func (p tab) press(keys string, modifiers ...chromedp.Modifier) {
	p.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

func (p tab) focus(selector string) {
	p.Helper()
	p.eval(fmt.Sprintf(`$(%s).focus()`, quoted(selector)))
}

// enter types a text in place of all that a field holds.
func (p tab) enter(selector, text string) {
	p.Helper()
	p.focus(selector)
	p.eval(`document.activeElement.select()`)
	if _, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text}); err != nil {
		p.Fatal(err)
	}
	p.settle()
}

func (p tab) upload(selector, path string) {
	p.Helper()
	p.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// downloadTo returns a new folder, into which the tab's downloads go.
func (p tab) downloadTo() string {
	folder := p.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: "allow", DownloadPath: folder, BrowserContextID: chromedp.FromContext(p.ctx).BrowserContextID,
	})
	if err != nil {
		p.Fatal(err)
	}
	return folder
}

// downloaded waits for one file that matches a pattern, and returns its path.
func (p tab) downloaded(folder, pattern string) string {
	p.Helper()
	var paths []string
	p.awaitValue("the number of files like "+pattern, "1", func() string {
		paths, _ = filepath.Glob(filepath.Join(folder, pattern))
		return fmt.Sprint(len(paths))
	})
	return paths[0]
}

// drop drops a file on an element.
func (p tab) drop(selector, name, content string) {
	p.Helper()
	p.eval(fmt.Sprintf(`((dataTransfer) => {
		dataTransfer.items.add(new File([%s], %s));
		$(%s).dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
	})(new DataTransfer())`, quoted(content), quoted(name), quoted(selector)))
}
