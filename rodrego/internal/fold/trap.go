package fold

import "slices"

// Some endless runs never fold, such as one that doubles a number for ever. For
// those, trap uses abstract interpretation: it tells apart only the register values
// below a ceiling, and follows both branches wherever that hides the outcome.
// Every real step is one of the abstract ones. So if these lead to only a few
// states, none on a Stop line, the real run never comes to a Stop line either.

// An abstractState is a line and the levels of up to 32 registers, in two bits each. A
// level at the ceiling stands for that value and all above it. Other registers are unknown.
type abstractState struct {
	line   int32
	levels uint64
}

// maxStates is how many states are visited, beyond one for each line.
const maxStates = 1 << 12

// trap returns lines, in rising order, that the run can never leave, or nil.
func trap(m *meter, lines []Line, s *State) []int {
	for _, ceiling := range []uint64{3, 1, 0} { // a lower one sees less, in fewer states
		e := explorer{lines: lines, ceiling: ceiling, shifts: map[int32]int{}}
		found, escapes := e.explore(m, e.start(s))
		if found != nil || escapes {
			return found
		}
	}
	return nil
}

type explorer struct {
	lines   []Line
	ceiling uint64
	shifts  map[int32]int // where each known slot has its level
}

// start returns the abstract state for s. It tracks the first registers that the program tests.
func (e *explorer) start(s *State) abstractState {
	b := abstractState{line: int32(s.Line)}
	for _, line := range e.lines {
		if _, known := e.shifts[line.Slot]; line.Op == Deb && !known && len(e.shifts) < 32 {
			shift := 2 * len(e.shifts)
			e.shifts[line.Slot] = shift
			b.levels |= min(s.Registers[line.Slot].low, e.ceiling) << shift
		}
	}
	return b
}

// explore returns the lines of all states that follow from start. It returns none
// if there are too many, or if one escapes to a Stop line.
func (e *explorer) explore(m *meter, start abstractState) (lines []int, escapes bool) {
	queue, seen := []abstractState{start}, map[abstractState]bool{start: true}
	for i := 0; i < len(queue); i++ {
		if e.lines[queue[i].line].Op == Stop {
			return nil, true
		}
		m.spend(moveCost)
		if i > maxStates+len(e.lines) || m.err != nil {
			return nil, false
		}
		lines = append(lines, int(queue[i].line))
		e.step(queue[i], func(next abstractState) {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		})
	}
	slices.Sort(lines)
	return slices.Compact(lines), false
}

// step visits each state that can follow b.
func (e *explorer) step(b abstractState, visit func(abstractState)) {
	line := e.lines[b.line]
	shift, known := e.shifts[line.Slot]
	var level, ceiling uint64
	if known {
		level, ceiling = b.levels>>shift&3, e.ceiling
	}
	switch {
	case level == ceiling:
		visit(abstractState{line.Next, b.levels})
	case line.Op == Inc:
		visit(abstractState{line.Next, b.levels + 1<<shift})
	}
	switch {
	case line.Op == Inc:
	case level == 0:
		visit(abstractState{line.Else, b.levels})
	default:
		visit(abstractState{line.Next, b.levels - 1<<shift})
	}
}
