package text

import (
	"errors"
	"io"
	"os"
)

// MaxFile is the most bytes in a source, values or cases file.
const MaxFile = 64 << 20

// ErrTooLarge refuses a file or stream of more than MaxFile bytes.
var ErrTooLarge = errors.New("the file is larger than the limit of 64 MiB")

// ReadAll reads r to its end, but gives up with ErrTooLarge past MaxFile bytes.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFile+1))
	if err == nil && len(data) > MaxFile {
		return nil, ErrTooLarge
	}
	return data, err
}

// ReadFile is ReadAll on a named file. Its errors are of type *os.PathError.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := ReadAll(file)
	if errors.Is(err, ErrTooLarge) {
		err = &os.PathError{Op: "read", Path: path, Err: err}
	}
	return data, err
}
