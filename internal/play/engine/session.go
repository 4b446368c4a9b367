package engine

import (
	"bytes"
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/tools/check"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/tools/graph"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A session is one project under the debugger.
type session struct {
	*debug.Session
	programBytes int
	startBytes   int      // of the machine at step 0
	lastStep     *big.Int // the furthest that a move may go
	breaks       []string
}

func (s *session) size() int {
	now, past := s.Size()
	return now + past + s.programBytes
}

func (s *session) close() {}

// loaded is the answer to "load".
type loaded struct {
	Session  string              `json:"session"`
	Warnings machine.Diagnostics `json:"warnings"`
	Places   []place             `json:"places"`
	Graph    string              `json:"graph,omitempty"`
	Ending   *ending             `json:"ending,omitempty"`
	Frame    frame               `json:"frame"`
}

// A place is an instruction with where it stands in the source.
type place struct {
	Place uint64 `json:"place"`
	Name  string `json:"name"`
	machine.Position
}

// An ending is how a run will end.
type ending struct {
	Status machine.Status `json:"status"`
	Steps  string         `json:"steps"`
	Reason string         `json:"reason,omitempty"`
	Places []uint64       `json:"places,omitempty"`
}

// A frame is the answer to a move.
type frame struct {
	debug.Frame
	Recent  []debug.RecentStep `json:"recent"`
	Targets []vm.Cell          `json:"targets"`
}

// load starts a session, and ends the one with the ID replaced.
func (e *Engine) load(ctx context.Context, proj project, replaced string) (*loaded, error) {
	e.sessions.remove(replaced)
	p, input, err := proj.parse()
	if err != nil {
		return nil, err
	}
	debugger, err := debug.New(p, debug.Options{Input: input})
	if err != nil {
		return nil, err
	}
	const bytesPerInstruction = 128 // a generous guess
	s := &session{
		Session:      debugger,
		programBytes: len(proj.Source) + bytesPerInstruction*p.Len(),
		lastStep:     new(big.Int).Exp(big.NewInt(10), big.NewInt(maxStepDigits), nil),
	}
	s.startBytes, _ = s.Size()
	l := &loaded{Warnings: warningsOf(p), Places: placesOf(p), Graph: graphOf(p), Ending: s.lookAhead(ctx, input), Frame: s.frame()}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	l.Session = e.sessions.add(s)
	return l, nil
}

// warningsOf returns what `tarpit check` finds. A program that parses can run, so none of it is an error here.
func warningsOf(p vm.Program) machine.Diagnostics {
	var all machine.Diagnostics
	for _, finding := range check.Program(p) {
		if finding.Severity == machine.Error {
			finding.Severity = machine.Warning
		}
		all = append(all, finding.Diagnostic)
	}
	return firstDiagnostics(all)
}

// placesOf lists the program's instructions. After the first 4,096, it lists only the first on each line.
func placesOf(p vm.Program) []place {
	const short = 4096
	places := []place{}
	for at := range p.Places() {
		position := p.Position(at)
		if n := len(places); position.Line > 0 && (n < short || places[n-1].Line != position.Line) {
			places = append(places, place{at, p.PlaceName(at), position})
		}
	}
	return places
}

// graphOf returns the flow graph, if the machine asks for one to be shown.
func graphOf(p vm.Program) string {
	if !p.Machine().Info().ShowsGraph || p.Len() > maxGraph {
		return ""
	}
	picture, _ := graph.Draw(p, graph.SVG, "Flow graph") // if it is too large, there is none
	return string(picture)
}

// lookAhead runs a second copy of the program briefly, and returns its ending, or nil if it
// goes on. From that the page knows the timeline's length, or that the run never ends. The
// first steps have no time limit, so a short run's ending is found however busy the computer is.
func (s *session) lookAhead(ctx context.Context, input []byte) *ending {
	const untimedSteps = 100_000
	const timeLimit = 10 * time.Millisecond
	process, err := s.Program().Start(vm.Setup{Input: bytes.NewReader(input)})
	if err != nil {
		return nil
	}
	result, _ := process.Run(ctx, machine.Limit{Steps: big.NewInt(untimedSteps), StopAtLoop: true})
	if result.Status == machine.StepLimit {
		result, _ = process.Run(clock.WithTimeout(ctx, timeLimit), machine.Limit{Steps: s.lastStep, StopAtLoop: true})
	}
	if result.Status == machine.StepLimit || result.Status == machine.Interrupted {
		return nil
	}
	return &ending{result.Status, result.Steps.String(), result.Reason, result.Places}
}

func (s *session) frame() frame {
	const recent = 8
	return frame{s.Frame(vm.Window{Lines: 9, Rows: 16, Registers: 64}), s.Recent(recent), s.Targets()}
}

// move applies a move to a session, and returns the frame after it. It ends a session that has grown too big.
func (e *Engine) move(id string, move func(*session) error) (f frame, err error) {
	tooBig := false
	err = e.sessions.use(id, func(s *session) error {
		if err := move(s); err != nil {
			return err
		}
		now, _ := s.Size()
		tooBig = now-s.startBytes > maxGrowth
		if !tooBig {
			f = s.frame()
		}
		return nil
	})
	if tooBig {
		e.sessions.remove(id)
		err = errorf(tooLarge, "this run fills more of its memory than the playground has room for; the tarpit command can go on")
	}
	return f, err
}

func (s *session) goTo(ctx context.Context, steps string) error {
	step, err := number.Parse(steps)
	if err != nil {
		return err
	}
	if step.Cmp(s.lastStep) > 0 {
		return tooFar()
	}
	s.Goto(clock.WithTimeout(ctx, sliceTime), step)
	return nil
}

// run continues to a breakpoint. If steps is not "", it limits the number of steps.
func (s *session) run(ctx context.Context, steps string, breaks []string) error {
	most := new(big.Int).Sub(s.lastStep, s.Steps())
	if most.Sign() <= 0 {
		return tooFar()
	}
	if steps != "" {
		asked, err := number.Parse(steps)
		if err != nil {
			return err
		}
		if asked.Cmp(most) < 0 {
			most = asked
		}
	}
	if err := s.setBreaks(breaks); err != nil {
		return err
	}
	s.Continue(clock.WithTimeout(ctx, sliceTime), most)
	return nil
}

func tooFar() error {
	return errorf(tooLarge, "the playground goes no further than step 10^%d; the tarpit command does", maxStepDigits)
}

func (s *session) setBreaks(places []string) error {
	if len(places) > maxBreaks {
		return overLimit(maxBreaks, "breakpoints")
	}
	if slices.Equal(places, s.breaks) {
		return nil
	}
	for _, stop := range s.Stops() {
		s.Delete(stop.ID)
	}
	s.breaks = nil
	for _, place := range places {
		if _, err := s.Break(place, ""); err != nil {
			return err
		}
		s.breaks = append(s.breaks, place)
	}
	return nil
}
