package play

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/play/engine"
	"github.com/tarpit/tarpit/internal/tools/gallery"
)

// Hidden cases and solutions must never reach a student's browser.

const (
	secretCases    = "in1,out2\n7,14\n9182736,18365472\n"
	secretSolution = "# quince-marmalade\n" + doubleRight
)

func assertNoSecret(t *testing.T, where, content string) {
	t.Helper()
	for _, secret := range []string{"9182736", "18365472", "quince-marmalade"} {
		if strings.Contains(content, secret) {
			t.Errorf("%s holds %q", where, secret)
		}
	}
}

func writeFolder(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	data := map[string][]byte{}
	for name, content := range files {
		data[name] = []byte(content)
	}
	if err := writeFiles(folder, data); err != nil {
		t.Fatal(err)
	}
	return folder
}

func noise(n int) []byte {
	data := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// secretCourse also has secrets in files that are no part of an exercise.
func secretCourse(t *testing.T) string {
	return writeFolder(t, map[string]string{
		"double/task.md": "# Double\n\nTwice as many.", "double/start.rgo": doubleStart, "double/cases.csv": "in1,out2\n1,2\n",
		"double/hidden.csv": secretCases, "double/solution.rgo": secretSolution,
		"double/cases-final.csv": secretCases, "double/start.solution.rgo": secretSolution, "answers.txt": secretSolution,
	})
}

// unpackLink returns all that a link holds.
func unpackLink(t *testing.T, address string) string {
	_, payload, _ := strings.Cut(address, "#v2.")
	packed, _ := base64.RawURLEncoding.DecodeString(payload)
	z, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatalf("%s: %v", address, err)
	}
	data, _ := io.ReadAll(z)
	return string(data)
}

func TestNoRouteGivesASecret(t *testing.T) {
	offered, err := catalog.Load(t.Context(), secretCourse(t), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	e := engine.New(offered)
	defer e.Close()
	h := newHandler(e.Handle, "")
	for _, path := range []string{"/", "/catalog.json", "/hidden.csv", "/double/hidden.csv", "/course/double/solution.rgo", "/js/../../double/solution.rgo"} {
		assertNoSecret(t, path, record(h, httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil)).Body.String())
	}
	// Each operation is asked about the exercise in every field that could name it.
	answer := link.Project{Machine: "rodrego", Source: "1 END", Exercise: "double"}
	answers := map[string]string{}
	for _, op := range strings.Fields("contents load goto run open share unshare mark review pack unpack upload class grade search progress close") {
		for from := range 3 {
			body, _ := json.Marshal(map[string]any{
				"op": op, "work": answer, "from": from, "name": "double/solution.rgo", "machine": "rodrego", "session": "double",
				"draft": map[string]string{"id": "double", "machine": "rodrego"}, "files": []any{map[string]string{"name": "double"}},
			})
			answers[op] += record(h, apiRequest(bytes.NewReader(body))).Body.String()
		}
		assertNoSecret(t, op, answers[op])
		if strings.Contains(answers[op], "there is no operation") {
			t.Error(answers[op])
		}
	}
	if !strings.Contains(answers["contents"], "Twice as many.") || strings.Contains(answers["contents"], "01-move") || !strings.Contains(answers["mark"], `"total":1,`) {
		t.Errorf("the course is not offered with its one open case: %s", answers["mark"])
	}
}

func TestNoFileOfASiteHoldsASecret(t *testing.T) {
	if testing.Short() {
		t.Skip("with -short, the engine is not compiled")
	}
	site := writeFolder(t, map[string]string{"index.html": "an earlier build"})
	os.WriteFile(filepath.Join(site, oldEngineFile), []byte(secretSolution), 0o666)
	if err := WriteSite(t.Context(), site, secretCourse(t), io.Discard); err != nil {
		t.Fatal(err)
	}
	withCourse := readSite(t, site)
	assertNoSecret(t, "the site", withCourse)
	if err := WriteCourse(t.Context(), site, "", io.Discard); err != nil {
		t.Fatal(err)
	}
	builtIn := readSite(t, site)
	if !strings.Contains(withCourse, "Twice as many.") || strings.Contains(withCourse, "01-move") || !strings.Contains(builtIn, "01-move") {
		t.Error("a site does not have its own course, or has another")
	}
	for _, e := range gallery.Course() {
		escaped, _ := json.Marshal(e.Solution)
		if strings.Contains(builtIn, e.Solution) || strings.Contains(builtIn, string(escaped)) {
			t.Errorf("the site holds the solution of %s", e.Path)
		}
	}
}

// readSite returns all the files of a site, unpacked.
func readSite(t *testing.T, site string) string {
	var all bytes.Buffer
	err := fs.WalkDir(os.DirFS(site), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(site, name))
		if z, notPacked := gzip.NewReader(bytes.NewReader(data)); notPacked == nil {
			data, err = io.ReadAll(z)
		}
		all.Write(data)
		return err
	})
	if err != nil || !bytes.Contains(all.Bytes(), []byte("\x00asm")) {
		t.Fatalf("the site has no engine, or cannot be read: %v", err)
	}
	return all.String()
}

func TestACourseInsideItsSiteIsRefused(t *testing.T) {
	site := writeFolder(t, map[string]string{engineFile: "", "course/a/task.md": ""})
	if err := WriteCourse(t.Context(), site, filepath.Join(site, "course"), io.Discard); err == nil || !strings.Contains(err.Error(), "would be published") {
		t.Errorf("got %v", err)
	}
}
