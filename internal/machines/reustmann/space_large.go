package reustmann

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/compile"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/interpret"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/mutate"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/reustmann"
)

// largeSteps is the default step limit of compiled genes. A statement takes tens of steps, and fetching an item hundreds.
const largeSteps = 10_000_000

// In a largeSpace the genes are those of package gene.
type largeSpace struct {
	task
	form
	traits   search.Traits
	divided  []gene.Case
	material func() *mutate.Material
}

func openLarge(p search.Problem, engine reustmann.Engine) (search.Space, error) {
	if p.Types.IsZero() && p.Memory == 0 && p.WordSize == 0 && p.MaxLength == 0 && needsRoom(p.Cases) {
		p.WordSize = 32
		p.Memory = roomyMemory(p)
	} else if !p.Types.IsZero() {
		p.Memory = cmp.Or(p.Memory, max(uint64(p.MaxLength), roomyMemory(p)))
	}
	t, err := newTask(p, engine)
	if err != nil {
		return nil, err
	}
	if max(len(p.Types.Inputs()), len(p.Types.Outputs())) > gene.MaxColumns {
		return nil, search.ErrNoLargeGenes
	}
	s := &largeSpace{task: t}
	s.problem.MaxSteps = cmp.Or(p.MaxSteps, largeSteps)
	s.problem.MaxLength = cmp.Or(p.MaxLength, int(min(t.rank.Length, search.MaxLength)))
	if len(p.Form) == 0 {
		s.form = inferForm(&s.task)
		s.problem.Form, err = json.Marshal(s.form)
	} else {
		err = json.Unmarshal(p.Form, &s.form)
	}
	if err == nil {
		s.divided, err = divideCases(&s.task, &s.Layout)
	}
	if err != nil {
		return nil, err
	}
	if len(p.Form) == 0 && (!s.Fits(mutate.Empty(&s.Layout)) || s.without&frameOps() != 0) {
		return nil, search.ErrNoLargeGenes
	}
	s.material = sync.OnceValue(func() *mutate.Material { return mutate.NewMaterial(&s.Layout, s.divided) })
	s.traits = search.Traits{Views: largeViews(), Brood: 24, Block: interpret.Lanes, SingleQuarters: s.singleQuarters()}
	return s, nil
}

// needsRoom reports whether cases without types would cramp large genes at the default rank: by long
// inputs, or by text of more than a word or two, whose handling takes much code.
func needsRoom(all []cases.Case) bool {
	const longText, longInput = 12, 32
	isPrintable := func(b byte) bool { return b >= ' ' || b == '\t' || b == '\n' || b == '\r' }
	isText, longestInput, longestOutput := true, 0, 0
	for _, c := range all {
		isText = isText && utf8.Valid(c.Input) && !slices.ContainsFunc(c.Input, func(b byte) bool { return !isPrintable(b) })
		longestInput = max(longestInput, len(c.Input))
		longestOutput = max(longestOutput, len(c.Output))
	}
	return longestInput > longInput || isText && longestInput > 0 && max(longestInput, longestOutput/2) > longText
}

// roomyMemory returns a memory with room for far larger inputs than the cases have.
func roomyMemory(p search.Problem) uint64 {
	const least, most, wordsPerItem = 1 << 14, 1 << 16, 4
	longest := 0
	for _, c := range p.Cases {
		longest = max(longest, len(c.Input)+len(c.Words.Input))
	}
	wanted := min(max(uint64(1)<<bits.Len(uint(5*wordsPerItem*longest)), least), most)
	return min(wanted, 1<<cmp.Or(p.WordSize, p.Types.Width()))
}

// frameOps returns the instructions without which there can be no variables and no loops.
func frameOps() (set opSet) {
	for _, op := range []reustmann.Op{reustmann.SPTgt, reustmann.Target, reustmann.Pop, reustmann.PopSP, reustmann.Swap, reustmann.Push0} {
		set |= 1 << op
	}
	return set
}

// singleQuarters leaves more of the work to single instructions, the more the user's limits cramp compiled genes.
func (s *largeSpace) singleQuarters() int {
	const roomyWords, roomySteps = 200, 100_000
	usable := min(uint64(s.problem.MaxLength), 1<<s.rank.Width)
	switch {
	case usable < roomyWords || s.problem.MaxSteps < roomySteps:
		return 3
	case s.without != 0:
		return 2
	case s.problem.Types.IsZero():
		return 1
	}
	return 0
}

func (s *largeSpace) Traits() search.Traits { return s.traits }

func (s *largeSpace) IsProgram(genes []uint32) bool {
	_, ok := gene.Parse(genes, &s.Layout)
	return ok
}

func (s *largeSpace) Complexity(genes []uint32) int { return gene.Complexity(genes) }

func (s *largeSpace) Cut(child, parent []uint32, i, j int) []uint32 {
	child = append(append(child, parent[:i]...), parent[j:]...)
	if !s.IsProgram(child) {
		return append(child[:0], parent...)
	}
	return child
}

func (s *largeSpace) Constant(c int) []uint32 {
	genes := gene.Giving(s.divided[c].Outputs, &s.Layout)
	if !s.IsProgram(genes) {
		return nil
	}
	return genes
}

type largeBreeder struct {
	*mutate.Breeder
	space  *largeSpace
	tracer *interpret.Tracer
}

func (s *largeSpace) Breeder(r *search.Rand) search.Breeder {
	return largeBreeder{mutate.NewBreeder(s.material(), r), s, interpret.NewTracer(&s.Layout)}
}

func (b largeBreeder) Choose(parent, mate []uint32, c int) {
	example := interpret.Case{Case: b.space.divided[c], Fuel: b.space.fuel(b.space.divided[c], 1)}
	b.Breeder.Choose(parent, mate, example.Case, b.tracer.Trace(parent, &example))
}

// A view of large genes is a measure, and one of the levels of fuel.
const fuelLevels = 3

func measures() []interpret.Measure {
	return []interpret.Measure{
		{Missing: 2, Wrong: 1, GiveUp: 1},                                      // words missing after the right start
		{Missing: interpret.Far + 2, Wrong: 1, Near: 1, GiveUp: 1},             // the same; then how near the wrong word is
		{Missing: 16, Wrong: 16, GiveUp: 8, Advance: 1},                        // words that are wrong, wherever they are
		{Missing: 16, Wrong: 4, GiveUp: 30},                                    // words that are missing, with extra ones in between
		{Missing: interpret.Far + 8, Wrong: 8, Near: 1, GiveUp: 8, Advance: 1}, // wrong words, and how near the first is
	}
}

func largeViews() (views []search.View) {
	for measure := range measures() {
		for _, level := range []int{0, 1, 1, 2, 2} {
			views = append(views, search.View(measure*fuelLevels+level))
		}
	}
	return views
}

// fuel returns the loop passes that a case gets. Level 0 has the most. The others
// run a loop that never ends sooner into the ground, but leave out what is slow.
func (s *largeSpace) fuel(c gene.Case, level int) int32 {
	const most = 1 << 20
	size, magnitude := 0, 0
	for _, column := range c.Inputs {
		size += len(column)
	}
	for _, column := range c.Outputs {
		size += len(column)
	}
	for i, kind := range s.Layout.Inputs {
		if kind == gene.Number {
			n := int(c.Inputs[i][0])
			magnitude = max(magnitude, n, -n)
		}
	}
	passes := 12 + 3*size
	switch level {
	case 0:
		passes += 120 + min(2*magnitude, 1000) + min(size*size, 2000)
	case 1:
		passes += min(magnitude, 120) + min(size*size/2, 200)
	}
	return int32(min(uint64(passes)*max(1, s.problem.MaxSteps/largeSteps), most))
}

func (s *largeSpace) Grader(chosen []int, view search.View) search.Grader {
	list := make([]interpret.Case, len(chosen))
	for i, c := range chosen {
		list[i] = interpret.Case{Case: s.divided[c], Fuel: s.fuel(s.divided[c], int(view%fuelLevels))}
	}
	kernel := string(s.engine)
	if kernels := interpret.Kernels(); kernel == "" && len(kernels) > 0 {
		kernel = kernels[0]
	}
	g := interpret.New(&s.Layout, list, measures()[view/fuelLevels], kernel)
	return func(ctx context.Context, programs [][]uint32, errors []uint32) (work search.Work) {
		for i, genes := range programs {
			if work > space.WorkPerPoll && ctx.Err() != nil {
				break
			}
			work += search.Work(g.Grade(genes, errors[i*len(list):][:len(list)])) * 3 / 2
		}
		return work
	}
}

func (s *largeSpace) limits() compile.Limits {
	return compile.Limits{Memory: s.rank.Length, Words: s.problem.MaxLength, Room: s.Room, Without: uint64(s.without)}
}

func (s *largeSpace) Fits(genes []uint32) bool {
	columns, _ := gene.Parse(genes, &s.Layout)
	return compile.Fits(columns, &s.Layout, s.limits())
}

func (s *largeSpace) Program(genes []uint32) search.Program {
	columns, _ := gene.Parse(genes, &s.Layout)
	compiled, _ := compile.Compile(columns, &s.Layout, s.limits())
	p := s.describe(compiled.Words)
	p.Outline = gene.Show(columns, &s.Layout)
	p.Brief = strings.Join(strings.Fields(strings.ReplaceAll(p.Outline, "\n", " / ")), " ")
	if compiled.Room != math.MaxInt {
		p.Outline += fmt.Sprintf("\n# Its memory holds an input of up to %d words.", compiled.Room-1)
	}
	directives, _ := s.program(nil).Format(reustmann.Long)
	p.Source = fmt.Sprintf("%s\n// %s\n\n%s", directives, strings.ReplaceAll(p.Outline, "\n", "\n// "), compiled.Listing())
	p.Listing = p.Source
	return p
}
