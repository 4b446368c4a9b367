// Package examples holds Tarpit's example programs and its RodRego course, so
// that an installed command has them too.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed */*
var files embed.FS

// FS returns the examples: a folder for each machine, and one for the course.
func FS() fs.FS { return files }
