package search

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/base/text"
)

// maxCheckpoint is the most bytes that are read as a checkpoint.
const maxCheckpoint = 1 << 30

// An option is something that a checkpoint is tied to.
type option struct{ name, value string }

// optionsInVersion1 is how many of the options a checkpoint of version 1 has.
const optionsInVersion1 = 10

func (s *Search) tiedOptions() []option {
	p, o := s.whole.Problem(), s.opts
	genes := "single instructions"
	if large := s.spaces[Large]; large != nil {
		p := large.Problem()
		genes = fmt.Sprintf("large (memory %d, steps %d, length %d)", p.Memory, p.MaxSteps, p.MaxLength)
	}
	start := &writer{}
	for _, g := range s.start {
		start.genome(g)
	}
	return []option{
		{"machine", p.Machine},
		{"seed", fmt.Sprint(o.Seed)},
		{"number of islands", fmt.Sprint(o.Islands)},
		{"population", fmt.Sprint(o.Population)},
		{"selection", string(o.Selection) + o.Operators.describe()},
		{"holdout", strconv.FormatFloat(o.Holdout, 'g', -1, 64)},
		{"memory size", fmt.Sprint(p.Memory)},
		{"word size", fmt.Sprint(p.WordSize)},
		{"step limit", fmt.Sprint(p.MaxSteps)},
		{"length cap", fmt.Sprint(p.MaxLength)},
		{"list of types", "[" + p.Types.String() + "]"},
		{"offset", fmt.Sprint(p.Offset)},
		{"list of instructions to do without", fmt.Sprint(p.Without)},
		{"gene set", genes},
		{"set of programs to start from", fmt.Sprintf("%d (%.4x)", len(s.start), sha256.Sum256(start.data))},
	}
}

// fingerprint stands for the cases, however their file was laid out.
func (s *Search) fingerprint() []byte {
	if s.digest == nil {
		w := &writer{}
		s.problem.writeCases(w)
		digest := sha256.Sum256(w.data)
		s.digest = digest[:]
	}
	return s.digest
}

func (s *Search) save() error {
	if s.opts.Checkpoint == "" {
		return nil
	}
	if s.saveTo != nil {
		return s.saveTo(s.encodeCheckpoint())
	}
	return atomicfile.Write(s.opts.Checkpoint, s.encodeCheckpoint())
}

func (w *writer) genome(g Genome) {
	w.int(int(g.Set))
	writeList(w, g.Genes)
}

func (s *Search) encodeCheckpoint() []byte {
	w := newWriter("checkpoint")
	w.uint(s.opts.Seed)
	w.bytes(s.fingerprint())
	for _, o := range s.tiedOptions() {
		w.bytes([]byte(o.value))
	}
	for _, n := range []uint64{s.generation, s.evaluations, uint64(s.work), s.executions, uint64(s.solvedAt), s.rivals} {
		w.uint(n)
	}
	w.bool(s.solution != nil)
	if s.solution != nil {
		w.genome(s.solution.Genome)
		w.bool(s.solution.sawLargest)
	}
	for _, list := range s.lists() {
		w.int(len(list))
		for _, f := range list {
			w.genome(f.Genome)
			writeList(w, f.errors)
		}
	}
	w.int(len(s.history))
	for _, record := range s.history {
		w.uint(record.Evaluations)
		w.uint(record.Error)
		w.int(record.Passed)
	}
	for _, p := range s.islands {
		w.int(int(p.set))
		w.int(p.rank)
		w.bytes(p.state)
		w.bool(p.restart)
		w.programs(p.newcomers)
		writeList(w, p.extra)
		w.bool(p.best != nil)
		if p.best != nil {
			writeList(w, p.best)
		}
		w.bool(p.sawLargest)
	}
	return w.seal()
}

// lists returns the findings as three lists: the fronts, the leaders, and the one that passes most.
func (f *findings) lists() [3][]*finding {
	isNil := func(f *finding) bool { return f == nil }
	return [...][]*finding{
		slices.Concat(f.fronts[:]...),
		slices.DeleteFunc(slices.Clone(f.leaders[:]), isNil),
		slices.DeleteFunc([]*finding{f.mostPassing}, isNil),
	}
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

// ErrCheckpoint is the kind of error for a file from which a search cannot resume.
var ErrCheckpoint = errors.New("the checkpoint cannot be resumed from")

func refuseCheckpoint(path string, reason error) error {
	return errkind.Errorf(ErrCheckpoint, "cannot resume from %s: %w; to start afresh, remove it or name another checkpoint", text.Printable(path), reason)
}

// readSeed reads the start of a checkpoint. The rest can be read only once the seed has dealt the cases.
func (s *Search) readSeed(r *reader) {
	seed := r.any()
	if s.opts.AdoptSeed {
		s.opts.Seed = seed
	}
}

// resume reads the rest of a checkpoint, unless it is from another search.
func (s *Search) resume(r *reader) error {
	if digest := r.bytes(); r.err == nil && !bytes.Equal(digest, s.fingerprint()) {
		return errors.New("it was made for other cases")
	}
	options := s.tiedOptions()
	if r.version == 1 {
		options = options[:optionsInVersion1]
	}
	for _, o := range options {
		if value := string(r.bytes()); r.err == nil && value != o.value {
			return fmt.Errorf("its %s is %s, not %s", o.name, text.Tame(value, 80), text.Printable(o.value))
		}
	}
	if r.version == 1 {
		s.readVersion1(r)
	} else {
		s.readProgress(r)
	}
	return r.close()
}

func (s *Search) readProgress(r *reader) {
	s.generation, s.evaluations = r.counter(), r.counter()
	s.work, s.executions, s.solvedAt = Work(r.counter()), r.counter(), Work(r.counter())
	s.rivals = r.counter()
	if r.bool() {
		s.solution = &solution{s.readGenome(r), r.bool()}
		r.require(r.err == nil && s.passesPlainly(context.Background(), s.solution.Genome))
	}
	for _, f := range s.readFindings(r, geneSets*maxFront) {
		s.fronts[f.Set] = append(s.fronts[f.Set], f)
	}
	for _, f := range s.readFindings(r, geneSets) {
		s.leaders[f.Set] = f
	}
	for _, f := range s.readFindings(r, 1) {
		s.mostPassing = f
	}
	s.readHistory(r)
	s.islands = make([]plan, s.opts.Islands)
	for i := range s.islands {
		p := &s.islands[i]
		p.set, p.rank = s.readSet(r), r.int(MaxIslands)
		space := s.spaces[p.set]
		p.state, p.restart = r.bytes(), r.bool()
		p.newcomers = r.programs(space, maxMembers)
		p.extra = readList(r, maxExtra, len(s.training)-1)
		if r.bool() {
			p.best = r.genes(space)
		}
		p.sawLargest = r.bool()
		_, err := decodePopulation(p.state, space, s.pool+len(p.extra), s.opts.Population)
		r.require(err == nil)
	}
}

func (s *Search) readHistory(r *reader) {
	for range r.count(maxHistory) {
		s.history = append(s.history, Record{r.counter(), r.counter(), min(r.int(math.MaxInt32), len(s.measured))})
	}
}

// readSet reads a gene set that this search has.
func (s *Search) readSet(r *reader) GeneSet {
	set := GeneSet(r.int(geneSets - 1))
	r.require(s.spaces[set] != nil)
	if r.err != nil {
		return Single
	}
	return set
}

func (s *Search) readGenome(r *reader) Genome {
	set := s.readSet(r)
	return Genome{set, r.genes(s.spaces[set])}
}

func (s *Search) readFindings(r *reader, most int) (list []*finding) {
	for range r.count(most) {
		g := s.readGenome(r)
		errors := readList(r, len(s.measured), uint32(math.MaxUint32))
		r.require(r.err == nil && len(errors) == len(s.measured) && s.spaces[g.Set].Fits(g.Genes))
		if r.err != nil {
			return nil
		}
		list = append(list, s.newFinding(g, errors))
	}
	return list
}
