package search

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
)

// The checkpoint of a Series has the usual envelope, with a version of its own. It holds
// the first seed, and a savedRun for each run. The checkpoints in those have their own versions.
const (
	runsKind = "tarpit runs "
	runsHead = runsKind + "1\n"
)

// maxEndedStates is the most bytes that are kept of the islands of runs that have ended unsolved.
// Given a larger budget, a run that has them goes on, and one that has not starts again.
const maxEndedStates = 32 << 20

// A savedRun is what is kept of one run.
type savedRun struct {
	state       []byte // the checkpoint from which it can go on, or nil
	generations uint64 // in ending, or else in state
	elapsed     time.Duration

	// These are set once it has ended.
	ending           []byte // a checkpoint with all its findings, and no island
	answer           Genome
	isFinal          bool   // whether no other limits would take it further
	budget           uint64 // with time, the limits under which it ended
	time             time.Duration
	stateGenerations uint64 // in state
}

func (r *savedRun) hasEnded() bool { return r.ending != nil }
func (r *savedRun) isKept() bool   { return r.ending != nil || r.state != nil }

// end notes how a search has ended under the limits of opts. It drops the islands of s.
func (r *savedRun) end(s *Search, result Result, opts Options) {
	for i := range s.islands {
		s.islands[i].state = nil
	}
	lastTurnIsWhole := r.generations == result.Generations
	r.stateGenerations = r.generations
	r.generations = result.Generations
	r.elapsed = result.Elapsed
	r.ending = s.encodeCheckpoint()
	r.answer = *s.answer
	r.isFinal = s.isDone() && lastTurnIsWhole
	r.budget = opts.Budget
	r.time = opts.Time
	if r.isFinal {
		r.state = nil
	}
}

// A runStore is the checkpoint of a Series. It is safe for concurrent use.
type runStore struct {
	path string
	seed uint64

	mu        sync.Mutex
	runs      []savedRun
	nextWrite time.Time
}

func openRunStore(opts Options) (*runStore, error) {
	store := &runStore{path: opts.Checkpoint, seed: opts.Seed}
	data, err := readCheckpoint(opts.Checkpoint)
	if err != nil || data == nil {
		return store, err
	}
	err = store.decode(data)
	if err == nil && store.seed != opts.Seed && !opts.AdoptSeed {
		err = fmt.Errorf("its first seed is %d, not %d", store.seed, opts.Seed)
	}
	if err != nil {
		return nil, refuseCheckpoint(opts.Checkpoint, err)
	}
	return store, nil
}

// firstKept returns the first run of which anything is kept, or −1.
func (s *runStore) firstKept() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.IndexFunc(s.runs, func(r savedRun) bool { return r.isKept() })
}

// load returns a run. One that has ended under other limits than those of opts is open again.
func (s *runStore) load(i int, opts Options) savedRun {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i >= len(s.runs) {
		return savedRun{}
	}
	r := s.runs[i]
	switch {
	case !r.hasEnded() || r.isFinal || r.budget == opts.Budget && r.time == opts.Time:
		return r
	case r.state == nil:
		return savedRun{}
	}
	return savedRun{state: r.state, generations: r.stateGenerations, elapsed: r.elapsed}
}

// put keeps a run. It writes the file now and then, and so spends at most a tenth of the time on that.
func (s *runStore) put(i int, r savedRun) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.runs) <= i {
		s.runs = append(s.runs, savedRun{})
	}
	s.runs[i] = r
	if r.hasEnded() && s.endedStates() > maxEndedStates {
		s.runs[i].state = nil
	}
	start := time.Now()
	if start.Before(s.nextWrite) {
		return nil
	}
	err := atomicfile.Write(s.path, s.encode())
	s.nextWrite = start.Add(max(saveInterval, 10*time.Since(start)))
	return err
}

func (s *runStore) endedStates() (size int) {
	for _, r := range s.runs {
		if r.hasEnded() {
			size += len(r.state)
		}
	}
	return size
}

// flush writes the file, if there is one.
func (s *runStore) flush() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.path == "" {
		return nil
	}
	return atomicfile.Write(s.path, s.encode())
}

func (s *runStore) encode() []byte {
	w := &writer{[]byte(runsHead)}
	w.uint(s.seed)
	w.int(len(s.runs))
	for _, r := range s.runs {
		w.bytes(r.state)
		w.uint(r.generations)
		w.uint(uint64(r.elapsed))
		w.bytes(r.ending)
		w.genome(r.answer)
		w.bool(r.isFinal)
		w.uint(r.budget)
		w.uint(uint64(r.time))
		w.uint(r.stateGenerations)
	}
	return w.seal()
}

func (s *runStore) decode(data []byte) error {
	end := len(data) - crc32.Size
	switch {
	case bytes.HasPrefix(data, []byte("tarpit checkpoint ")):
		return errors.New("it holds a single search, and not several runs")
	case !bytes.HasPrefix(data, []byte(runsKind)):
		return errors.New("it is not a Tarpit checkpoint")
	case !bytes.HasPrefix(data, []byte(runsHead)):
		return ErrVersion
	case end < len(runsHead) || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]):
		return errDamaged
	}
	r := &reader{data: data[len(runsHead):end]}
	optional := func() []byte { return append([]byte(nil), r.bytes()...) }
	s.seed = r.any()
	for range r.count(MaxRuns) {
		s.runs = append(s.runs, savedRun{
			state: optional(), generations: r.counter(), elapsed: time.Duration(r.counter()),
			ending:  optional(),
			answer:  Genome{GeneSet(r.int(geneSets - 1)), readList(r, MaxLength, uint32(math.MaxUint32))},
			isFinal: r.bool(), budget: r.any(), time: time.Duration(r.uint(math.MaxInt64)), stateGenerations: r.counter(),
		})
	}
	return r.close()
}

// refuseRuns returns an error if a single search is given the checkpoint of a Series.
func refuseRuns(path string, saved []byte) error {
	if !bytes.HasPrefix(saved, []byte(runsKind)) {
		return nil
	}
	return refuseCheckpoint(path, errors.New("it holds several runs, and not a single search"))
}
