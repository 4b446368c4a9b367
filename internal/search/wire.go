package search

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"strings"
)

// Jobs, results and checkpoints share one envelope: a line of text that names
// the kind and the Version, then unsigned varints and counted strings, then the
// CRC-32 of all that.

// ErrVersion is wrapped by the error for a job or checkpoint of another Version.
var ErrVersion = errors.New("it is from another version of the search")

var errDamaged = errors.New("it is damaged")

type writer struct{ data []byte }

func newWriter(kind string) *writer {
	return &writer{fmt.Appendf(nil, "tarpit %s %d\n", kind, Version)}
}

func (w *writer) uint(n uint64) { w.data = binary.AppendUvarint(w.data, n) }
func (w *writer) int(n int)     { w.uint(uint64(n)) }

func (w *writer) bool(b bool) {
	if b {
		w.uint(1)
	} else {
		w.uint(0)
	}
}

func (w *writer) bytes(b []byte) {
	w.int(len(b))
	w.data = append(w.data, b...)
}

func writeList[N int | uint32](w *writer, list []N) {
	w.int(len(list))
	for _, n := range list {
		w.uint(uint64(n))
	}
}

func (w *writer) seal() []byte {
	return binary.BigEndian.AppendUint32(w.data, crc32.ChecksumIEEE(w.data))
}

// A reader keeps its first error, and returns zeros from then on. What it
// allocates is in proportion to what it reads.
type reader struct {
	data []byte
	err  error
}

func newReader(kind string, data []byte) *reader {
	head, _, _ := strings.Cut(string(data[:min(len(data), 40)]), "\n")
	var version uint32
	if _, err := fmt.Sscanf(head, "tarpit "+kind+" %d", &version); err != nil {
		return &reader{err: fmt.Errorf("it is not a Tarpit %s", kind)}
	}
	if version != Version {
		return &reader{err: fmt.Errorf("%w: %d, where this tarpit has %d", ErrVersion, version, Version)}
	}
	end := len(data) - crc32.Size
	if end <= len(head) || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return &reader{err: errDamaged}
	}
	return &reader{data: data[len(head)+1 : end]}
}

// require fails the reader unless ok.
func (r *reader) require(ok bool) {
	if !ok && r.err == nil {
		r.data, r.err = nil, errDamaged
	}
}

func (r *reader) uint(most uint64) uint64 {
	n, size := binary.Uvarint(r.data)
	if r.require(size > 0 && n <= most); r.err != nil {
		return 0
	}
	r.data = r.data[size:]
	return n
}

func (r *reader) any() uint64      { return r.uint(math.MaxUint64) }
func (r *reader) int(most int) int { return int(r.uint(uint64(most))) }
func (r *reader) bool() bool       { return r.uint(1) == 1 }

// count reads how many items follow, each of which takes at least a byte.
func (r *reader) count(most int) int {
	n := r.int(most)
	if r.require(n <= len(r.data)); r.err != nil {
		return 0
	}
	return n
}

func (r *reader) bytes() []byte {
	n := r.count(math.MaxInt32)
	b := r.data[:n:n]
	r.data = r.data[n:]
	return b
}

func readList[N int | uint32](r *reader, length int, most N) []N {
	list := make([]N, r.count(length))
	for i := range list {
		list[i] = N(r.uint(uint64(most)))
	}
	return list
}

// genes reads a program of a space.
func (r *reader) genes(s Space) []uint32 {
	return readList(r, s.Problem().MaxLength, s.Traits().MaxGene)
}

// close returns the first error, or one if something is left unread.
func (r *reader) close() error {
	r.require(len(r.data) == 0)
	return r.err
}
