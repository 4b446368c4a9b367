package space

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"
)

// memoBytes is about how much each half of a memo holds.
const memoBytes = 16 << 20

// A memo spares a user's fitness function, which may be slow, the programs that
// it has judged lately on any island. It changes no result.
type memo struct {
	fitness Fitness

	mu           sync.Mutex
	newer, older map[string][]uint32
	size         int // of newer
}

// judge is a Fitness.
func (m *memo) judge(ctx context.Context, genes, errors []uint32) (judged bool) {
	key := make([]byte, 0, 256)
	for _, gene := range genes {
		key = binary.AppendUvarint(key, uint64(gene))
	}
	if m.recall(key, errors) {
		return true
	}
	clear(errors)
	judged = m.fitness(ctx, genes, errors)
	if judged {
		m.remember(key, errors)
	}
	return judged
}

func (m *memo) recall(key []byte, errors []uint32) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return copy(errors, m.newer[string(key)]) > 0 || copy(errors, m.older[string(key)]) > 0
}

func (m *memo) remember(key []byte, errors []uint32) {
	const overhead = 80 // of an entry in a map
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.newer == nil || m.size > memoBytes {
		m.newer, m.older, m.size = map[string][]uint32{}, m.newer, 0
	}
	m.newer[string(key)] = slices.Clone(errors)
	m.size += len(key) + 4*len(errors) + overhead
}
