package lanes

//lint:file-ignore U1000 some fields are used by the assembly alone

import (
	"encoding/binary"
	"math"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// Two values in the shadow stand for a word that has to be looked up. A word that
// really has one of them is looked up too, which does no harm.
const (
	// varies is for a word on which a group's lanes differ. It also fills the margins of the
	// shadow, so that every scan stops at the ends of memory, and so that PC needs no test for wrapping.
	varies = isa.Count

	// large is for a word on which they agree, but which a byte cannot hold. It runs as a NOP.
	large = math.MaxUint8
)

// A singleKernel is the assembly that runs one case.
type singleKernel struct {
	load     func(*state) // fills the shadow from state.program, and single.words if they are wide
	run      func(*state) // runs state.group, which has one lane, until it has a reason to stop
	runQueue func(*state) // runs the programs of state.queue, until it is done or the record is full
}

// A lockStepKernel is the assembly that runs a group of cases, on rows of one shape.
type lockStepKernel struct {
	shape
	load     func(*state) // fills the rows with the program that a singleKernel has loaded
	run      func(*state) // runs state.group until it has a reason to stop
	extract  func(*state) // fills single.words and single.shadow from the only lane of state.group
	copyRows func(*state) // carries out state.copying in the lanes of state.group
}

// A shape is the layout of a row.
type shape struct {
	lanes    int
	laneSize int // in bytes: 1, 2 or 4
}

func (s shape) rowSize() int { return s.lanes * s.laneSize }

// wordAt returns the lane that starts at an offset in rows. The rows must come from aligned,
// since it reads four bytes for a lane of any size, and so may reach into the guard line.
func (s shape) wordAt(rows []byte, at int) uint32 {
	return binary.LittleEndian.Uint32(rows[at:at+4]) & (uint32(1)<<(8*s.laneSize) - 1)
}

// The reasons for a kernel to stop.
const (
	stopLimit  = iota // group.left is 0
	stopHalt          // the step has been counted
	stopSplit         // the lanes of state.part disagree with the rest; the step has not begun
	stopRepeat        // the group is as it was at the snapshot
	stopDrift         // the group may be as it was at the snapshot, but further down the stack
	stopWrong         // the lanes of state.part wrote too many wrong words; the step has been counted
	stopFull          // the record has no room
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

// set copies another group, a field at a time. An assignment would read two fields at once, and so
// wait until the CPU has finished the separate stores by which a kernel has just written them.
func (g *group) set(from *group) {
	g.lanes, g.nz = from.lanes, from.nz
	g.pc, g.sp = from.pc, from.sp
	g.left, g.reserve = from.left, from.reserve
	g.read, g.written = from.read, from.written
}

// A stream is the inputs or the wanted outputs of a block, with a row for each position.
type stream struct {
	rows    *byte   // 0 where a lane has ended
	present *uint64 // for each row, the lanes that have a word there
	last    int64   // the row at which every lane has ended
}

// A rowRange is rows to copy, one after another. There is at least one.
type rowRange struct{ to, from, count int64 }

// firstGap is the number of backward jumps up to the first snapshot.
const firstGap = 3

// noDrift is the highestSP of a snapshot from which the group cannot be drifting.
const noDrift = math.MaxInt32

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
	rows    *byte   // only those that the shadow does not know
	words   *uint32 // for the single kernel, in place of the shadow and the rows; it stores narrow words as bytes

	// How far the group has gone since, in the code and up the stack.
	furthestPC, highestSP int64
}

// indexSize is the bytes in the single kernel's index of one marker, which has a bit for each address.
// A bit is set wherever the marker is, and may stay set where it has been overwritten.
const indexSize = maxLength / 8

// A single is the part of the state that only the single kernel uses.
type single struct {
	words         *uint32 // from newWords: the memory if words are wide, and else only a place for the indexes
	shadow        *byte
	input, wanted []uint32 // each has a 0 behind its end
	record        *uint32  // if not nil, gets each word written, and giveUp is heeded
	wrong         int64    // words so far
	giveUp        int64    // the count of wrong words that ends the run
}

// A queue is programs that the single kernel runs one after another, without a return to Go.
// It puts the output of each in single.record, right behind that of the one before.
type queue struct {
	programs [][]uint32 // empty unless the queue is running
	endings  *ending    // a place for each of them
	done     int64      // how many have ended
	steps    int64      // the limit for each
	seen     [16]uint32 // the OR of all their words is the OR of these
}

// An ending is how a run in the queue ended. After stopRepeat, it would have gone on to the limit and written no more.
type ending struct {
	stop, left, written, wrong int64
}

// A state is all that a kernel sees. The assembly takes its offsets from go_asm.h.
type state struct {
	group    group
	snapshot snapshot
	stop     int64
	part     uint64 // the lanes that stopSplit or stopWrong is about

	length     int64
	last       int64  // address
	reciprocal uint64 // 2^64 / length, rounded up
	mask       uint32 // 2^W − 1
	outputMask uint32 // the bits of a word that OUT writes
	capacity   int64  // of either record
	shadow     *byte  // for each word, the value that all the group's lanes have, or varies, or large

	program []uint32

	single single
	queue  queue

	// The rest is for lock step.
	rows          *byte // memory: a row for each word
	copying       rowRange
	input, wanted stream
	wrong         uint64   // lanes that have written a wrong word
	record        *byte    // if not nil, gets a row for each word written, and wrongLeft is counted down
	giveUpMask    uint64   // the lanes that can be given up: all or none
	wrongLeft     [64]byte // for each lane, the wrong words until it is given up
}
