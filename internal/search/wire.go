package search

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
)

// Jobs, results and checkpoints share one envelope: a line of text that names
// the kind and the Version, then varints and counted strings, then the CRC-32 of all that.

// ErrVersion is wrapped by the error for a job or checkpoint of another Version.
var ErrVersion = errors.New("it is from another version of the search")

var errDamaged = errors.New("it is damaged")

// maxCount bounds the counters that are read, so that sums of them do not overflow.
const maxCount = 1 << 62

type writer struct{ data []byte }

func newWriter(kind string) *writer {
	return &writer{fmt.Appendf(nil, "tarpit %s %d\n", kind, Version)}
}

func (w *writer) uint(n uint64)  { w.data = binary.AppendUvarint(w.data, n) }
func (w *writer) int(n int)      { w.uint(uint64(n)) }
func (w *writer) signed(n int64) { w.uint(uint64(n<<1 ^ n>>63)) }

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

func (w *writer) programs(programs [][]uint32) {
	w.int(len(programs))
	for _, genes := range programs {
		writeList(w, genes)
	}
}

func (w *writer) seal() []byte {
	return binary.BigEndian.AppendUint32(w.data, crc32.ChecksumIEEE(w.data))
}

// A reader keeps its first error, and returns zeros from then on. What it
// allocates is in proportion to what it reads.
type reader struct {
	data    []byte
	version int
	err     error
}

// newReader opens an envelope of this Version, or of one of the older ones that are listed.
func newReader(kind string, data []byte, older ...int) *reader {
	head, _, _ := strings.Cut(string(data[:min(len(data), 40)]), "\n")
	var version int
	if _, err := fmt.Sscanf(head, "tarpit "+kind+" %d", &version); err != nil {
		return &reader{err: fmt.Errorf("it is not a Tarpit %s", kind)}
	}
	if version != Version && !slices.Contains(older, version) {
		return &reader{err: fmt.Errorf("%w: %d, where this tarpit has %d", ErrVersion, version, Version)}
	}
	end := len(data) - crc32.Size
	if end <= len(head) || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return &reader{err: errDamaged}
	}
	return &reader{data: data[len(head)+1 : end], version: version}
}

// require fails the reader unless ok.
func (r *reader) require(ok bool) {
	if !ok && r.err == nil {
		r.data = nil
		r.err = errDamaged
	}
}

func (r *reader) uint(most uint64) uint64 {
	n, size := binary.Uvarint(r.data)
	r.require(size > 0 && n <= most)
	if r.err != nil {
		return 0
	}
	r.data = r.data[size:]
	return n
}

func (r *reader) any() uint64      { return r.uint(math.MaxUint64) }
func (r *reader) counter() uint64  { return r.uint(maxCount) }
func (r *reader) int(most int) int { return int(r.uint(uint64(most))) }
func (r *reader) bool() bool       { return r.uint(1) == 1 }

func (r *reader) signed() int64 {
	n := r.any()
	return int64(n>>1) ^ -int64(n&1)
}

// count reads how many items follow, each of which takes at least a byte.
func (r *reader) count(most int) int {
	n := r.int(most)
	r.require(n <= len(r.data))
	if r.err != nil {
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
	genes := readList(r, MaxLength, uint32(math.MaxUint32))
	r.require(s.IsProgram(genes))
	return genes
}

func (r *reader) programs(s Space, most int) (programs [][]uint32) {
	for range r.count(most) {
		programs = append(programs, r.genes(s))
	}
	return programs
}

// close returns the first error, or one if something is left unread.
func (r *reader) close() error {
	r.require(len(r.data) == 0)
	return r.err
}
