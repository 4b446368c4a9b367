// Package atomicfile replaces a file whole or not at all, so that a full disk,
// an unwritable path or a crash never destroys what was there.
//
// The exception is a file that a new one cannot stand in for, such as another
// user's. That is written over in place, which only a crash can leave half done.
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// Write makes data the content of the file at path. An existing file keeps its
// mode, owner and group, and a symbolic link keeps pointing at it. A stream (see
// IsStream) is added to. Errors are of type *fs.PathError and name path.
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
	case target.stream:
		err = target.add(fill)
	default:
		err = target.replace(fill)
	}
	return withPath(path, err)
}

// Check returns the error that Write would meet if path or its folder cannot be
// written, and changes nothing. Call it before work whose result goes there.
func Check(path string) error {
	target, err := locate(path)
	if err != nil || target.stream {
		return withPath(path, err)
	}
	temp, err := target.createTemp()
	if err == nil {
		err = errors.Join(temp.Close(), os.Remove(temp.Name()))
	}
	return withPath(path, err)
}

// IsStream reports whether path leads to something that must not be replaced or
// truncated: a device, a pipe, an open descriptor such as /dev/fd/3, or the file
// that standard output or standard error goes to, under any name.
func IsStream(path string) bool {
	target, err := locate(path)
	return err == nil && target.stream
}

// Append opens a stream or a file for adding to it, and makes the file if there is none.
func Append(path string) (io.WriteCloser, error) {
	target, err := locate(path)
	if err != nil {
		return nil, withPath(path, err)
	}
	w, err := target.openAtEnd()
	return w, withPath(path, err)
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
