package drive

import (
	"fmt"
	"io"
)

// An Output gathers the bytes that a program prints, so that a burst of steps
// costs one write. The zero Output discards them.
type Output struct {
	To      io.Writer
	Pending []byte // an engine appends to this
}

// Flush writes what is pending. Bytes that could not be written stay pending.
func (o *Output) Flush() error {
	if len(o.Pending) == 0 || o.To == nil {
		o.Pending = o.Pending[:0]
		return nil
	}
	n, err := o.To.Write(o.Pending)
	if n < len(o.Pending) && err == nil {
		err = io.ErrShortWrite
	}
	o.Pending = o.Pending[:copy(o.Pending, o.Pending[n:])]
	if err != nil {
		return fmt.Errorf("writing the program's output: %w", err)
	}
	return nil
}
