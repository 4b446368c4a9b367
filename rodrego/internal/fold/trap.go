package fold

import "slices"

// Some endless runs never fold, such as one that doubles a number for ever. For
// those, trap runs the machine on blurred registers, which tell apart only the values
// below a ceiling, and follows both branches wherever the blur hides the outcome.
// Every real step is one of the blurred ones. So if these lead to only a few
// states, none on a Stop line, the real run never comes to a Stop line either.

// A blur is a line and the levels of up to 32 registers, in two bits each. A level
// at the ceiling stands for that value and all above it. Other registers are unknown.
type blur struct {
	line   int32
	levels uint64
}

// maxBlurs is how many states are visited, beyond one for each line.
const maxBlurs = 1 << 12

// trap returns lines, in rising order, that the run can never leave, or nil.
func trap(m *meter, lines []Line, s *State) []int {
	for _, ceiling := range []uint64{3, 1, 0} { // a lower one sees less, in fewer states
		t := tracer{lines: lines, ceiling: ceiling, shifts: map[int32]int{}}
		found, escapes := t.explore(m, t.start(s))
		if found != nil || escapes {
			return found
		}
	}
	return nil
}

type tracer struct {
	lines   []Line
	ceiling uint64
	shifts  map[int32]int // where each known slot has its level
}

// start blurs s. It keeps the first registers that the program tests.
func (t *tracer) start(s *State) blur {
	b := blur{line: int32(s.Line)}
	for _, line := range t.lines {
		if _, known := t.shifts[line.Slot]; line.Op == Deb && !known && len(t.shifts) < 32 {
			shift := 2 * len(t.shifts)
			t.shifts[line.Slot] = shift
			b.levels |= min(s.Registers[line.Slot].low, t.ceiling) << shift
		}
	}
	return b
}

// explore returns the lines of all states that follow from start. It returns none
// if there are too many, or if one escapes to a Stop line.
func (t *tracer) explore(m *meter, start blur) (lines []int, escapes bool) {
	queue, seen := []blur{start}, map[blur]bool{start: true}
	for i := 0; i < len(queue); i++ {
		if t.lines[queue[i].line].Op == Stop {
			return nil, true
		}
		if m.spend(moveCost); i > maxBlurs+len(t.lines) || m.err != nil {
			return nil, false
		}
		lines = append(lines, int(queue[i].line))
		t.step(queue[i], func(next blur) {
			if !seen[next] {
				queue, seen[next] = append(queue, next), true
			}
		})
	}
	slices.Sort(lines)
	return slices.Compact(lines), false
}

// step visits each state that can follow b.
func (t *tracer) step(b blur, visit func(blur)) {
	line := t.lines[b.line]
	shift, known := t.shifts[line.Slot]
	var level, ceiling uint64
	if known {
		level, ceiling = b.levels>>shift&3, t.ceiling
	}
	switch {
	case level == ceiling:
		visit(blur{line.Next, b.levels})
	case line.Op == Inc:
		visit(blur{line.Next, b.levels + 1<<shift})
	}
	switch {
	case line.Op == Inc:
	case level == 0:
		visit(blur{line.Else, b.levels})
	default:
		visit(blur{line.Next, b.levels - 1<<shift})
	}
}
