package search

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/text"
)

// maxCheckpoint is the most bytes that are read as a checkpoint.
const maxCheckpoint = 1 << 30

// A setting is something that a checkpoint is tied to.
type setting struct{ name, value string }

func (s *Search) settings() []setting {
	p, o := s.whole.Problem(), s.opts
	return []setting{
		{"machine", p.Machine},
		{"seed", fmt.Sprint(o.Seed)},
		{"number of islands", fmt.Sprint(o.Islands)},
		{"population", fmt.Sprint(o.Population)},
		{"selection", string(o.Selection)},
		{"holdout", strconv.FormatFloat(o.Holdout, 'g', -1, 64)},
		{"memory size", fmt.Sprint(p.Memory)},
		{"word size", fmt.Sprint(p.WordSize)},
		{"step limit", fmt.Sprint(p.MaxSteps)},
		{"length cap", fmt.Sprint(p.MaxLength)},
	}
}

// fingerprint stands for the cases, however their file was laid out.
func (s *Search) fingerprint() []byte {
	if s.digest == nil {
		w := &writer{}
		writeCases(w, s.whole.Problem().Cases)
		digest := sha256.Sum256(w.data)
		s.digest = digest[:]
	}
	return s.digest
}

func (s *Search) save() error {
	if s.opts.Checkpoint == "" {
		return nil
	}
	return atomicfile.Write(s.opts.Checkpoint, s.encodeCheckpoint())
}

func (s *Search) encodeCheckpoint() []byte {
	w := newWriter("checkpoint")
	w.uint(s.opts.Seed)
	w.bytes(s.fingerprint())
	for _, setting := range s.settings() {
		w.bytes([]byte(setting.value))
	}
	for _, n := range []uint64{s.generation, s.allotted, s.evaluations} {
		w.uint(n)
	}
	w.bool(s.solved)
	writeList(w, s.champion)
	w.int(len(s.history))
	for _, record := range s.history {
		w.uint(record.Evaluations)
		w.uint(record.Error)
		w.int(record.Passed)
	}
	for _, b := range s.berths {
		w.bytes(b.state)
		writeList(w, b.migrant)
		writeList(w, b.champion)
		writeList(w, b.extra)
	}
	return w.seal()
}

// readCheckpoint returns the content of the checkpoint, or nil if there is none
// yet. It fails if one could not be written.
func readCheckpoint(path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, atomicfile.Check(path)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular() || info.Size() > maxCheckpoint:
		return nil, refuseCheckpoint(path, errors.New("it is not a Tarpit checkpoint"))
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return data, atomicfile.Check(path)
}

func refuseCheckpoint(path string, reason error) error {
	return fmt.Errorf("cannot resume from %s: %w; to start afresh, remove it or name another checkpoint", text.Printable(path), reason)
}

// matchCheckpoint reads a checkpoint up to its progress, and fails the reader if it is from another search.
func (s *Search) matchCheckpoint(r *reader) {
	if seed := r.any(); s.opts.AdoptSeed {
		s.opts.Seed = seed
	}
	if digest := r.bytes(); r.err == nil && !bytes.Equal(digest, s.fingerprint()) {
		r.err = errors.New("it was made for other cases")
	}
	for _, setting := range s.settings() {
		if value := string(r.bytes()); r.err == nil && value != setting.value {
			r.err = fmt.Errorf("its %s is %s, not %s", setting.name, text.Tame(value, 40), text.Printable(setting.value))
		}
	}
}

// resume reads the progress in a checkpoint.
func (s *Search) resume(r *reader) error {
	const most = 1 << 62
	s.generation, s.allotted, s.evaluations = r.uint(most), r.uint(most), r.uint(most)
	s.solved, s.champion = r.bool(), r.genes(s.space)
	for range r.count(maxHistory) {
		s.history = append(s.history, Record{r.uint(most), r.uint(most), r.int(s.pool)})
	}
	for i := range s.berths {
		b := berth{r.bytes(), r.genes(s.space), r.genes(s.space), readList(r, maxExtra, len(s.training)-1)}
		_, err := decodeState(b.state, s.space, s.pool+len(b.extra), s.opts.Population)
		r.require(err == nil)
		s.berths[i] = b
	}
	return r.close()
}
