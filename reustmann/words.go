package reustmann

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// NewPacked is like New, but IN and OUT move whole words whatever the program's
// types, and the streams hold those words and not values: each as four bytes,
// the lowest first. A Clone is packed too.
func NewPacked(p *Program, opts Options) (*Machine, error) {
	m, err := New(p, opts)
	if err != nil {
		return nil, err
	}
	m.words = newWordStreams(p, true)
	return m, nil
}

// wordStreams stand between the bytes of a machine's streams and the whole words that IN and OUT move.
type wordStreams struct {
	packed  bool
	partial [cases.PackedSize]byte // the bytes of a packed word that have been read
	filled  int

	scanner cases.Scanner // these two serve unless the words are packed
	printer cases.Printer
}

// newWordStreams returns nil if IN and OUT move bytes.
func newWordStreams(p *Program, packed bool) *wordStreams {
	if !packed && p.types.IsZero() {
		return nil
	}
	return &wordStreams{packed: packed, scanner: p.encoding().Scanner(), printer: p.encoding().Printer()}
}

func (w *wordStreams) clone() *wordStreams {
	if w == nil {
		return nil
	}
	clone := *w
	clone.scanner = w.scanner.Clone()
	return &clone
}

// readWord returns the next word of input, or 0 after the last.
func (m *Machine) readWord(ctx context.Context) (uint32, error) {
	if m.words.packed {
		return m.readPacked(ctx)
	}
	s := &m.words.scanner
	for len(s.Words()) == 0 {
		if s.Complete() || s.Err() != nil {
			return 0, s.Err()
		}
		c, ok, err := m.nextByte(ctx)
		switch {
		case err != nil:
			return 0, err
		case ok:
			s.Feed(c)
		case s.Blank():
			return 0, nil
		default:
			s.End()
		}
	}
	m.events++
	return s.Take(), nil
}

func (m *Machine) readPacked(ctx context.Context) (uint32, error) {
	w := m.words
	for w.filled < len(w.partial) {
		c, ok, err := m.nextByte(ctx)
		if !ok && err == nil && w.filled > 0 {
			err = errors.New("the program's input ends in the middle of a word")
		}
		if !ok {
			return 0, err
		}
		w.partial[w.filled] = c
		w.filled++
	}
	w.filled = 0
	m.events++
	return binary.LittleEndian.Uint32(w.partial[:]), nil
}

// wordsEnded reports whether readWord is known to give 0 from here on.
func (m *Machine) wordsEnded() bool {
	ended := m.in.ended || m.in.from == nil
	if m.words.packed {
		return ended && m.words.filled == 0
	}
	s := &m.words.scanner
	return s.Complete() && len(s.Words()) == 0 || s.Blank() && ended
}

func (m *Machine) writeWord(word uint32) {
	if m.words.packed {
		m.out.Pending = binary.LittleEndian.AppendUint32(m.out.Pending, word)
	} else {
		m.out.Pending = m.words.printer.Append(m.out.Pending, word)
	}
	m.events++
}

// halt stops the machine. That ends the last value that it has printed.
func (m *Machine) halt() {
	m.halted = true
	if m.words != nil && !m.words.packed {
		m.out.Pending = m.words.printer.Finish(m.out.Pending)
	}
}
