package drive

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
)

// The run looks for a cycle after bursts 1, 2, 4, 8 and so on. Each search takes
// stridesPerBurst plain steps for each burst so far, which keeps its cost near 2%
// of the run. It gives up once it tracks more than maxTracked words or addresses.
const (
	minStrides      = 1 << 12
	stridesPerBurst = Work / 1024
	maxTracked      = 1 << 20
)

// A Journal tells whether a memory is as it was when the journal was begun, at
// a cost that does not depend on the memory's size.
type Journal struct {
	first map[uint32]uint32 // what each word held at first, for those that now differ
}

// Note records that the word at an address changes from one value to another.
// A nil Journal records nothing.
func (j *Journal) Note(address, from, to uint32) {
	if j != nil && from != to {
		j.note(address, from, to)
	}
}

func (j *Journal) note(address, from, to uint32) {
	if first, differs := j.first[address]; !differs {
		j.first[address] = from
	} else if first == to {
		delete(j.first, address)
	}
}

// A cycle is a stretch of a run that ends in the very state in which it began.
type cycle struct {
	steps  uint64
	places []uint64
}

func (c *cycle) String() string {
	where := fmt.Sprintf("at address %d", c.places[0])
	if last := len(c.places) - 1; last > 0 {
		where = fmt.Sprintf("between addresses %d and %d", c.places[0], c.places[last])
	}
	return fmt.Sprintf("the program never halts: it goes round %s, and is in the same state again after %s",
		where, text.Count(c.steps, "step"))
}

// findCycle goes on with plain steps for a while, and returns a cycle if the state repeats.
func (r *run) findCycle() (*cycle, error) {
	// A stride may pass over instructions that do nothing. So take one first, to start from an address at which a later one can end.
	if _, err := r.stride(nil); err != nil {
		return nil, err
	}
	start := r.engine.Head()
	journal := Journal{first: map[uint32]uint32{}}
	places := map[uint64]struct{}{start.Place: {}}
	var steps uint64
	for i := range max(minStrides, r.bursts*stridesPerBurst) {
		if !r.canStep() || len(journal.first) > maxTracked || len(places) > maxTracked || i%Work == 0 && r.ctx.Err() != nil {
			break
		}
		n, err := r.stride(&journal)
		head := r.engine.Head()
		steps += n
		if overflowed := steps < n; overflowed || err != nil || head.Events != start.Events {
			return nil, err
		}
		if head == start && len(journal.first) == 0 && r.paused() {
			return &cycle{steps, slices.Sorted(maps.Keys(places))}, nil
		}
		places[head.Place] = struct{}{}
	}
	return nil, nil
}

func (r *run) stride(j *Journal) (uint64, error) {
	if !r.canStep() {
		return 0, nil
	}
	n, err := r.engine.Stride(r.ctx, r.allowed(), j)
	r.charge(n)
	return n, err
}
