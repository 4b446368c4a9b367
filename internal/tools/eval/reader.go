package eval

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/encoding/unicode"
)

const readSize = 64 << 10

// A batch is some whole lines of the input.
type batch struct {
	number int
	lines  []byte // each with its LF
	last   bool   // no whole line is left behind it, so the sender may be waiting for the answers
}

// all yields each line without its LF.
func (b *batch) all(yield func([]byte) bool) {
	for line := range bytes.Lines(b.lines) {
		if !yield(line[:len(line)-1]) {
			return
		}
	}
}

// A reader hands out the input in batches. Of a line that is too long to be a
// program, it passes on enough to show that, and drops the rest.
type reader struct {
	lock        sync.Mutex
	from        io.Reader
	longest     int
	mayHaveMark bool // whether a byte-order mark may still come
	doubts      doubts

	buffer     []byte
	start, end int  // of the whole lines in it; a part of the next follows
	dropping   bool // the rest of a line that is too long
	err        error
	taken      int // batches so far
}

func newReader(from io.Reader, longest int, raw bool) *reader {
	return &reader{from: from, longest: longest, mayHaveMark: !raw, buffer: make([]byte, 0, 2*readSize)}
}

// take fills b with lines of about size bytes, and at least one. It returns false at the end of the input.
func (r *reader) take(b *batch, size int) bool {
	r.lock.Lock()
	defer r.lock.Unlock()
	for r.start == r.end {
		if r.err != nil {
			return false
		}
		r.fill()
	}
	cut := min(r.start+size, r.end-1)
	cut += bytes.IndexByte(r.buffer[cut:], '\n') + 1
	b.number = r.taken
	b.lines = append(b.lines[:0], r.buffer[r.start:cut]...)
	r.doubts.inspect(b.lines)
	b.last = cut == r.end
	r.start = cut
	r.taken++
	return true
}

// fill reads once, when all whole lines have been taken.
func (r *reader) fill() {
	if r.end > 0 {
		r.keep(r.buffer[r.end:])
	}
	held := len(r.buffer)
	r.buffer = slices.Grow(r.buffer, readSize)
	var n int
	n, r.err = r.from.Read(r.buffer[held : held+readSize])
	r.buffer = r.buffer[:held+n]
	if r.mayHaveMark {
		r.dropMark()
		held = 0
	}
	if r.dropping {
		_, rest, ended := bytes.Cut(r.buffer, []byte{'\n'})
		r.keep(rest)
		r.dropping = !ended
	}

	r.start, r.end = 0, 0
	if last := bytes.LastIndexByte(r.buffer[held:], '\n'); last >= 0 {
		r.end = held + last + 1
	}
	unfinished := len(r.buffer) - r.end
	if unfinished > r.longest || unfinished > 0 && errors.Is(r.err, io.EOF) {
		r.buffer = append(r.buffer, '\n')
		r.end = len(r.buffer)
		r.dropping = true
	}
}

// keep moves the rest of the buffer to its start.
func (r *reader) keep(rest []byte) {
	n := copy(r.buffer, rest)
	r.buffer = r.buffer[:n]
}

// dropMark deals with a byte-order mark, once the buffer shows whether there is one.
func (r *reader) dropMark() {
	const utf8Mark, littleMark, bigMark = "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"
	start := string(r.buffer[:min(len(r.buffer), len(utf8Mark))])
	switch {
	case start == utf8Mark:
		r.keep(r.buffer[len(utf8Mark):])
	case strings.HasPrefix(start, littleMark), strings.HasPrefix(start, bigMark):
		if r.err == nil || errors.Is(r.err, io.EOF) {
			whole := io.MultiReader(bytes.NewReader(r.buffer), r.from)
			r.from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(whole)
			r.err = nil
		}
		r.buffer = nil
	case len(start) < len(utf8Mark) && !strings.Contains(start, "\n"):
		return
	}
	r.mayHaveMark = false
}

// failure returns the error that ended the input, if it was not its end.
func (r *reader) failure() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return fmt.Errorf("reading the programs: %w", r.err)
}
