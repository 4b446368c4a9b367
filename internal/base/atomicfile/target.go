package atomicfile

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A target is the file that a path leads to.
type target struct {
	path   string
	info   fs.FileInfo // nil if there is no such file yet
	stream bool        // see IsStream
}

func locate(path string) (target, error) {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return target{}, errors.New("the file has no name")
	case errors.Is(err, fs.ErrNotExist):
		return followLinks(path, nil)
	case err != nil:
		return target{}, err
	case info.IsDir():
		return target{}, errors.New("it is a folder")
	case !info.Mode().IsRegular(), standardOutputTo(info) != nil:
		return target{path: path, info: info, stream: true}, nil
	case leadsTo(os.Stdin, info):
		return target{}, errors.New("standard input is read from it")
	}
	return followLinks(path, info)
}

// followLinks follows symbolic links one at a time, since the last may point at
// a file that does not exist yet, or stand for an open descriptor.
func followLinks(path string, info fs.FileInfo) (target, error) {
	const maxLinks = 255
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return target{}, err
		}
		path = filepath.Join(dir, name)
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			return target{path: path, info: info, stream: true}, nil
		}
		link, err := os.Readlink(path)
		if err != nil {
			return target{path: path, info: info}, nil
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return target{}, errors.New("too many symbolic links")
}

// standardOutputTo returns standard output or standard error if it goes to the given file, and otherwise nil.
func standardOutputTo(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if leadsTo(stream, info) {
			return stream
		}
	}
	return nil
}

func leadsTo(stream *os.File, info fs.FileInfo) bool {
	own, err := stream.Stat()
	return err == nil && os.SameFile(own, info)
}

// leftOpen is a writer that is not ours to close.
type leftOpen struct{ io.Writer }

func (leftOpen) Close() error { return nil }

func (t target) openAtEnd() (io.WriteCloser, error) {
	// Opening a standard stream anew would give it a second offset, and the
	// command's other output would then overwrite this.
	if stream := standardOutputTo(t.info); stream != nil {
		return leftOpen{stream}, nil
	}
	flags := os.O_WRONLY | os.O_APPEND
	if t.info == nil { // in a sticky folder, Linux may refuse this flag for another user's file
		flags |= os.O_CREATE
	}
	return os.OpenFile(t.path, flags, 0o666)
}

func (t target) add(fill func(io.Writer) error) error {
	w, err := t.openAtEnd()
	if err != nil {
		return err
	}
	err = fill(w)
	return cmp.Or(err, w.Close())
}
