package play

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/gotool"
	"github.com/tarpit/tarpit/internal/play/catalog"
)

const wasmPackage = "github.com/tarpit/tarpit/internal/play/wasm"

// The files that a site has beside the page's own. The engine is the same for every course.
const (
	engineFile  = "tarpit.wasm.gz"
	loaderFile  = "wasm_exec.js"
	catalogFile = "catalog.json"

	// The first release's sites have this engine, with the built-in course's solutions inside.
	oldEngineFile = "tarpit.wasm"
)

// WriteSite writes the playground into a folder as static files, with a course as [catalog.Load]
// takes it. It runs the go command, so the working directory must be inside the module. The folder
// must be new, be empty, or hold an earlier build: someone's own index.html is never replaced.
func WriteSite(ctx context.Context, folder, course string, messages io.Writer) error {
	entries, _ := os.ReadDir(folder)
	if len(entries) > 0 && !exists(folder, engineFile) && !exists(folder, oldEngineFile) {
		return fmt.Errorf("%s has other files in it; name a new or empty folder", folder)
	}
	offered, err := catalogFor(ctx, folder, course, messages)
	if err != nil {
		return err
	}
	wasm, loader, err := compileEngine(ctx)
	if err != nil {
		return err
	}
	files := map[string][]byte{engineFile: compress(wasm), loaderFile: loader, catalogFile: offered}
	err = fs.WalkDir(pageFiles(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name], err = fs.ReadFile(pageFiles(), name)
		}
		return err
	})
	if err != nil {
		return err
	}
	files["index.html"] = staticIndex(files["index.html"], len(wasm))
	return writeFiles(folder, files)
}

// WriteCourse replaces the course of a site that has been built. It needs no go command.
func WriteCourse(ctx context.Context, site, course string, messages io.Writer) error {
	if !exists(site, engineFile) {
		return fmt.Errorf("%s is not a static playground; name the folder site from Tarpit's release archive", site)
	}
	offered, err := catalogFor(ctx, site, course, messages)
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(site, catalogFile), offered)
}

// catalogFor returns the catalog of a site as JSON.
func catalogFor(ctx context.Context, site, course string, messages io.Writer) ([]byte, error) {
	if course != "" && isInside(course, site) {
		return nil, fmt.Errorf("%s is inside %s, so its hidden cases and solutions would be published; move it out", course, site)
	}
	offered, err := catalog.Load(ctx, course, messages)
	if err != nil {
		return nil, err
	}
	return json.Marshal(offered)
}

func exists(folder, name string) bool {
	_, err := os.Stat(filepath.Join(folder, name))
	return err == nil
}

// isInside reports whether a path is a folder, or lies in it.
func isInside(path, folder string) bool {
	absolutePath, _ := filepath.Abs(path)
	absoluteFolder, _ := filepath.Abs(folder)
	relative, err := filepath.Rel(absoluteFolder, absolutePath)
	return err == nil && filepath.IsLocal(relative)
}

func writeFiles(folder string, files map[string][]byte) error {
	for name, data := range files {
		target := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(target, data); err != nil {
			return err
		}
	}
	if err := os.Remove(filepath.Join(folder, oldEngineFile)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// compress is for the many hosts that do not compress WebAssembly. The page unpacks it.
func compress(data []byte) []byte {
	var packed bytes.Buffer
	z, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is a valid one
	z.Write(data)                                              // a buffer takes any write
	z.Close()
	return packed.Bytes()
}

// staticIndex edits index.html to use the engine in a worker, to know the engine's size for its
// progress bar, and to carry the Content-Security-Policy, which a plain host does not send.
func staticIndex(page []byte, engineSize int) []byte {
	const charset = `<meta charset="utf-8">`
	return []byte(strings.NewReplacer(
		`data-engine="server"`, fmt.Sprintf(`data-engine="worker" data-engine-size="%d"`, engineSize),
		charset, charset+"\n"+`<meta http-equiv="Content-Security-Policy" content="`+policy+` 'wasm-unsafe-eval'">`,
	).Replace(string(page)))
}

// compileEngine returns the engine as WebAssembly, with the script of the same Go release that loads it.
func compileEngine(ctx context.Context) (wasm, loader []byte, err error) {
	scratch, err := os.MkdirTemp("", "tarpit-site")
	if err != nil {
		return nil, nil, err
	}
	defer os.RemoveAll(scratch)
	built := filepath.Join(scratch, "tarpit.wasm")
	if _, err := gotool.Run(ctx, "js", "wasm", "build", "-buildvcs=false", "-trimpath", "-ldflags=-s -w", "-o", built, wasmPackage); err != nil {
		return nil, nil, err
	}
	root, err := gotool.Run(ctx, "js", "wasm", "env", "GOROOT")
	if err != nil {
		return nil, nil, err
	}
	if wasm, err = os.ReadFile(built); err != nil {
		return nil, nil, err
	}
	loader, err = os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	return wasm, loader, err
}
