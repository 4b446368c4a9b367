// Package atomicfile replaces a file whole or not at all, so that a full disk,
// an unwritable path or a crash never destroys what was there.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Write makes data the content of the file at path. An existing file keeps its
// mode, and a symbolic link keeps pointing at it. What cannot be replaced, such
// as a pipe or /dev/stdout, is written to directly. Errors are of type
// *fs.PathError and name path.
func Write(path string, data []byte) error {
	return Stream(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream is Write for content that fill produces. If fill fails, the file stays as it was.
func Stream(path string, fill func(io.Writer) error) error {
	target, err := locate(path)
	switch {
	case err != nil:
	case target.direct:
		err = target.writeDirectly(fill)
	default:
		err = target.replace(fill)
	}
	return withPath(path, err)
}

// Check returns the error that Write would meet if path or its folder cannot be
// written, and changes nothing. Call it before work whose result goes there.
func Check(path string) error {
	target, err := locate(path)
	if err != nil || target.direct {
		return withPath(path, err)
	}
	temp, err := target.createTemp()
	if err == nil {
		err = errors.Join(temp.Close(), os.Remove(temp.Name()))
	}
	return withPath(path, err)
}

// withPath reports err against the path that the user gave, not the temporary file's.
func withPath(path string, err error) error {
	switch cause := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = cause.Err
	case *os.LinkError:
		err = cause.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// A target is the file that a path leads to.
type target struct {
	path   string
	info   fs.FileInfo // nil if there is no such file yet
	direct bool        // it is a device, a pipe or an open descriptor
}

// locate follows symbolic links one at a time, since the last may point at a
// file that does not exist yet, or stand for an open descriptor.
func locate(path string) (target, error) {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return target{}, errors.New("the file has no name")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return target{}, err
	case err == nil && info.IsDir():
		return target{}, errors.New("it is a folder")
	case err == nil && !info.Mode().IsRegular():
		return target{path, info, true}, nil
	}
	const maxLinks = 255
	for range maxLinks {
		dir, name := filepath.Split(path)
		if dir, err = filepath.EvalSymlinks(dir + "."); err != nil {
			return target{}, err
		}
		path = filepath.Join(dir, name)
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			return target{path, info, true}, nil
		}
		link, err := os.Readlink(path)
		if err != nil {
			return target{path, info, false}, nil
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return target{}, errors.New("too many symbolic links")
}

func (t target) writeDirectly(fill func(io.Writer) error) error {
	// Opening a standard stream anew would give it a second offset, and the
	// command's other output would then overwrite this.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, t.info) {
			return fill(stream)
		}
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return fill(file)
}

// createTemp makes the file that will take the target's place. A target that
// may not be written is refused, although its folder would allow the swap.
func (t target) createTemp() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if t.info != nil {
		old, err := os.OpenFile(t.path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		old.Close()
		mode = t.info.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(t.path), ".tarpit-"+rand.Text()[:12]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (t target) replace(fill func(io.Writer) error) error {
	temp, err := t.createTemp()
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	defer temp.Close()
	if t.info != nil {
		// This undoes the umask. A file system without modes refuses, which does no harm.
		_ = temp.Chmod(t.info.Mode().Perm())
	}
	if err := fill(temp); err != nil {
		return err
	}
	if err := temp.Sync(); err != nil {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	return os.Rename(temp.Name(), t.path)
}
