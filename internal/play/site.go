package play

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/gotool"
)

const wasmPackage = "github.com/tarpit/tarpit/internal/play/wasm"

// WriteSite writes the playground into a folder as static files. It runs the go
// command, so the working directory must be inside the module. The folder must
// be new, be empty, or hold an earlier build: someone's own index.html is never replaced.
func WriteSite(ctx context.Context, folder string) error {
	entries, _ := os.ReadDir(folder)
	if _, err := os.Stat(filepath.Join(folder, "tarpit.wasm")); err != nil && len(entries) > 0 {
		return fmt.Errorf("%s has other files in it; name a new or empty folder", folder)
	}
	write := func(name string, data []byte) error {
		target := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		return atomicfile.Write(target, data)
	}
	wasm, loader, err := compileEngine(ctx)
	if err != nil {
		return err
	}
	if err := cmp.Or(write("tarpit.wasm", wasm), write("wasm_exec.js", loader)); err != nil {
		return err
	}
	return fs.WalkDir(pageFiles(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(pageFiles(), name)
		if err != nil {
			return err
		}
		if name == "index.html" {
			data = staticIndex(data)
		}
		return write(name, data)
	})
}

// staticIndex edits index.html to use the engine in a worker, and to carry the Content-Security-Policy, which a plain host does not send.
func staticIndex(page []byte) []byte {
	const charset = `<meta charset="utf-8">`
	return []byte(strings.NewReplacer(
		`data-engine="server"`, `data-engine="worker"`,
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
