// Release builds an archive of the three commands and the static playground
// for each platform, and a file of their checksums. Run it from the root of the repository:
//
//	go run ./internal/release [-out dist] [OS/ARCH…]
//
// The same commit and Go version give the same bytes.
package main

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/gotool"
	"github.com/tarpit/tarpit/internal/play"
)

func main() {
	out := flag.String("out", "dist", "the `DIR` to write to")
	flag.Parse()
	platforms := flag.Args()
	if len(platforms) == 0 {
		platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	}
	if err := release(*out, platforms); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(out string, platforms []string) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	site, err := siteFiles()
	if err != nil {
		return err
	}
	var sums []byte
	for _, platform := range platforms {
		goos, goarch, _ := strings.Cut(platform, "/")
		files, err := contents(goos, goarch)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		name, archive, err := pack(fmt.Sprintf("tarpit-%s-%s", goos, goarch), append(files, site...), goos == "windows")
		if err != nil {
			return err
		}
		if err := atomicfile.Write(filepath.Join(out, name), archive); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return atomicfile.Write(filepath.Join(out, "SHA256SUMS"), sums)
}

// siteFiles builds the static playground, for teachers who have no Go to build it with.
func siteFiles() (files []file, err error) {
	folder, err := os.MkdirTemp("", "tarpit-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if err := play.WriteSite(context.Background(), folder, "", os.Stderr); err != nil {
		return nil, err
	}
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(folder, name))
		files = append(files, file{"site/" + name, 0o644, data})
		return err
	})
	return files, err
}

// contents builds the commands for a platform, and returns them with the manual and the licences.
func contents(goos, goarch string) ([]file, error) {
	bin, err := os.MkdirTemp("", "tarpit-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(bin)
	if _, err := gotool.Run(context.Background(), goos, goarch, "build", "-trimpath", "-ldflags=-s -w", "-o", bin+"/", "./cmd/..."); err != nil {
		return nil, err
	}
	notices, err := licences(goos, goarch)
	if err != nil {
		return nil, err
	}
	files := []file{{"THIRD-PARTY.txt", 0o644, notices}}
	for _, pattern := range []string{bin + "/*", "LICENSE", "README.md", "docs/*.md", "docs/*.svg", "docs/images/*"} {
		paths, _ := filepath.Glob(pattern) // the patterns are well formed
		for _, path := range paths {
			f := file{name: filepath.ToSlash(path), mode: 0o644}
			if filepath.Dir(path) == bin {
				f = file{name: filepath.Base(path), mode: 0o755}
			}
			if f.data, err = os.ReadFile(path); err != nil {
				return nil, err
			}
			files = append(files, f)
		}
	}
	return files, nil
}

// licences gathers the licence and notice files of the modules that are linked in.
func licences(goos, goarch string) ([]byte, error) {
	listed, err := gotool.Run(context.Background(), goos, goarch, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/...")
	if err != nil {
		return nil, err
	}
	root, err := gotool.Run(context.Background(), goos, goarch, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var all []byte
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed + "\nGo " + root))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), "LICENSE") || strings.HasPrefix(entry.Name(), "NOTICE") {
				text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
				if err != nil {
					return nil, err
				}
				all = fmt.Appendf(all, "==== %s: %s\n\n%s\n", module, entry.Name(), text)
			}
		}
	}
	return all, nil
}
