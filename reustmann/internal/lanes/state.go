package lanes

//lint:file-ignore U1000 some fields are used by the assembly alone

import "github.com/tarpit/tarpit/reustmann/internal/isa"

// varies stands in the shadow for a word that has to be looked up in its row.
// A word that really has this value is looked up too, which does no harm. It
// also fills the margins of the shadow, so that every scan stops at the ends of
// memory, and so that PC needs no test for wrapping.
const varies = isa.Count

// A kernel is the assembly for one instruction set.
type kernel struct {
	width int          // lanes in a vector, and bytes in a row
	load  func(*state) // fills the rows and the shadow from state.words
	run   func(*state) // runs state.group until it has a reason to stop
}

// The reasons for a kernel to stop.
const (
	stopLimit  = iota // group.left is 0
	stopHalt          // the step has been counted
	stopSplit         // the lanes of state.part disagree with the rest; the step has not begun
	stopRepeat        // the group is as it was at the snapshot
	stopWrong         // the lanes of state.part wrote too many wrong bytes; the step has been counted
	stopFull          // state.record has no room
)

// A group is a set of lanes that have run the same instructions so far.
type group struct {
	lanes   uint64 // a bit for each
	nz      uint64 // likewise
	pc      int64  // not yet wrapped
	sp      int64
	left    int64 // steps that the kernel may take
	reserve int64 // steps that the limit allows beyond those
	read    int64
	written int64
}

// A stream is the inputs or the wanted outputs of a block, with a row for each position.
type stream struct {
	rows    *byte   // 0 where a lane has ended
	present *uint64 // for each row, the lanes that have a byte there
	last    int64   // the row at which every lane has ended
}

// A snapshot is an earlier state of the running group, which each backward
// jump compares with the present. The gap between snapshots grows, as in
// Brent's algorithm, so a cycle of any length is found in time.
type snapshot struct {
	pc, sp  int64 // pc is -1 if there is no snapshot
	nz      uint64
	left    int64
	read    int64
	written int64
	due     int64 // backward jumps until the next snapshot
	gap     int64
	shadow  *byte
	rows    *byte // only those that vary
}

// A state is all that a kernel sees. The assembly takes its offsets from go_asm.h.
type state struct {
	group    group
	snapshot snapshot
	stop     int64
	part     uint64 // the lanes that stopSplit or stopWrong is about

	length int64
	rows   *byte // memory: a row for each word, and in it a byte for each lane
	shadow *byte // for each word, the value that all the group's lanes have, or varies

	input, wanted stream
	wrong         uint64 // lanes that have written a wrong byte

	record     *byte    // if not nil, gets a row for each byte written, and wrongLeft is counted down
	capacity   int64    // of record
	giveUpMask uint64   // the lanes that can be given up: all or none
	wrongLeft  [64]byte // for each lane, the wrong bytes until it is given up

	words []uint32

	wrapped [256]byte // each value modulo length
}
