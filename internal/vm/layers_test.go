package vm_test

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module, root = "github.com/tarpit/tarpit/", "../.."

// TestLayers holds the packages to the diagram in docs/architecture.md. Those in
// a folder may import, directly or not, only the ground and the folders listed for it.
func TestLayers(t *testing.T) {
	const ground = "machine internal/base "
	const search = "internal/vm internal/judge internal/search "
	const adapter = search + "internal/machines/adapter "
	for folder, allowed := range map[string]string{
		"machine":                     "",
		"internal/base":               "",
		"internal/cluster":            "",
		"reustmann":                   "",
		"cases":                       "reustmann",
		"rodrego":                     "internal/machines/rodrego/regtext",
		"wentel":                      "",
		"internal/vm":                 "",
		"internal/judge":              "internal/vm",
		"internal/search":             search,
		"internal/machines/adapter":   "internal/vm",
		"internal/machines/reustmann": adapter + "reustmann",
		"internal/machines/rodrego":   adapter + "rodrego",
		"internal/machines/wentel":    adapter + "wentel",
		"internal/tools/check":        "internal/vm",
		"internal/tools/graph":        "internal/vm",
		"internal/tools/debug":        "internal/vm internal/tools/display",
		"internal/tools/display":      "internal/vm",
		"internal/tools/run":          "internal/vm internal/tools/display",
		"internal/tools/mark":         "internal/vm internal/judge internal/tools/graph",
		"internal/tools/course":       "internal/vm internal/judge",
		"internal/tools/gallery":      "internal/vm examples",
		"internal/tools/eval":         "reustmann",
		"evolve":                      search + "internal/machines cases reustmann rodrego wentel",
	} {
		importers := map[string]string{}
		err := fs.WalkDir(os.DirFS(root), folder, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() {
				addImports(importers, path)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
		for imported, by := range importers {
			holds := func(folder string) bool { return strings.HasPrefix(imported+"/", folder+"/") }
			if !holds(folder) && !slices.ContainsFunc(strings.Fields(ground+allowed), holds) {
				t.Errorf("%s must not depend on %s, which %s imports", folder, imported, by)
			}
		}
	}
}

// addImports records an importer for each of the module's packages that a package depends on.
func addImports(importers map[string]string, path string) {
	pkg, _ := build.ImportDir(filepath.Join(root, path), 0) // a folder without Go files imports nothing
	for _, imported := range pkg.Imports {
		if imported, ours := strings.CutPrefix(imported, module); ours && importers[imported] == "" {
			importers[imported] = path
			addImports(importers, imported)
		}
	}
}
