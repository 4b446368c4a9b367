package fold

// RunSteps runs at most n steps one by one, as fast as it can, and returns how
// many it ran. It ends early only before a Stop line.
func RunSteps(lines []Line, s *State, n uint64) uint64 {
	line, registers, left := &lines[s.Line], s.Registers, n
	for ; left > 0; left-- {
		if line.Op == Deb {
			if low := &registers[line.Slot].low; *low == 0 {
				line = line.otherwise
			} else {
				*low--
				line = line.next
			}
		} else if line.Op == Inc {
			registers[line.Slot].low++
			line = line.next
		} else {
			break
		}
	}
	s.Line = int(line.index)
	s.Steps.low += n - left
	return n - left
}
