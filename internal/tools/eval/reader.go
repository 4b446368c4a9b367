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

// A share is some whole lines of the input.
type share struct {
	number int
	lines  []byte // each with its LF
	drains bool   // no whole line is left behind it, so the sender may be waiting for the answers
}

// all yields each line without its LF.
func (s *share) all(yield func([]byte) bool) {
	for line := range bytes.Lines(s.lines) {
		if !yield(line[:len(line)-1]) {
			return
		}
	}
}

// A reader deals out the input in shares. Of a line that is too long to be a
// program, it passes on enough to show that, and drops the rest.
type reader struct {
	lock    sync.Mutex
	from    io.Reader
	longest int
	marked  bool // whether a byte-order mark may still come

	buffer     []byte
	start, end int // of the whole lines in it; a part of the next follows
	dropping   bool
	err        error
	dealt      int
}

func newReader(from io.Reader, longest int, raw bool) *reader {
	return &reader{from: from, longest: longest, marked: !raw, buffer: make([]byte, 0, 2*readSize)}
}

// take fills s with lines of about size bytes, and at least one. It returns false at the end of the input.
func (r *reader) take(s *share, size int) bool {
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
	*s = share{r.dealt, append(s.lines[:0], r.buffer[r.start:cut]...), cut == r.end}
	r.start = cut
	r.dealt++
	return true
}

// fill reads once, when all whole lines have been dealt.
func (r *reader) fill() {
	if r.end > 0 {
		r.buffer = r.buffer[:copy(r.buffer, r.buffer[r.end:])]
	}
	held := len(r.buffer)
	r.buffer = slices.Grow(r.buffer, readSize)
	var n int
	n, r.err = r.from.Read(r.buffer[held : held+readSize])
	r.buffer = r.buffer[:held+n]
	if r.marked {
		r.dropMark()
		held = 0
	}
	if r.dropping {
		_, rest, ended := bytes.Cut(r.buffer, []byte{'\n'})
		r.buffer, r.dropping = r.buffer[:copy(r.buffer, rest)], !ended
	}

	r.start, r.end = 0, 0
	if last := bytes.LastIndexByte(r.buffer[held:], '\n'); last >= 0 {
		r.end = held + last + 1
	}
	if open := len(r.buffer) - r.end; open > r.longest || open > 0 && errors.Is(r.err, io.EOF) {
		r.buffer = append(r.buffer, '\n')
		r.end, r.dropping = len(r.buffer), true
	}
}

// dropMark deals with a byte-order mark, once the buffer shows whether there is one.
func (r *reader) dropMark() {
	const utf8Mark, littleMark, bigMark = "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"
	start := string(r.buffer[:min(len(r.buffer), len(utf8Mark))])
	switch {
	case start == utf8Mark:
		r.buffer = r.buffer[:copy(r.buffer, r.buffer[len(utf8Mark):])]
	case strings.HasPrefix(start, littleMark), strings.HasPrefix(start, bigMark):
		if r.err == nil || errors.Is(r.err, io.EOF) {
			whole := io.MultiReader(bytes.NewReader(r.buffer), r.from)
			r.from, r.err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(whole), nil
		}
		r.buffer = nil
	case len(start) < len(utf8Mark) && !strings.Contains(start, "\n"):
		return
	}
	r.marked = false
}

// failure returns the error that ended the input, if it was not its end.
func (r *reader) failure() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return fmt.Errorf("reading the programs: %w", r.err)
}
