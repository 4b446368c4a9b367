// Package play is the playground: a page in which the three machines run, step
// and evolve. Package engine does the work, and reaches the page in two ways.
// A [Server] puts it behind HTTP, and [WriteSite] compiles it to WebAssembly for a
// folder of static files.
//
// The page's source is in web: plain ES modules, with no step that builds them.
package play

import (
	"embed"
	"io/fs"
)

//go:embed web/index.html web/icon.svg web/css web/js
var web embed.FS

// pageFiles returns the files of the page, with index.html at the root.
func pageFiles() fs.FS {
	files, _ := fs.Sub(web, "web") // the name is a valid one
	return files
}

// policy is the Content-Security-Policy of both forms. Nothing inline is
// allowed, so text that got into the page as markup could still run nothing.
// It ends in script-src, to which the static form adds.
const policy = "default-src 'none'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; script-src 'self'"
