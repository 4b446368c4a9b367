package fold

// Sprint runs at most n steps one by one, as fast as it can, and returns how
// many it ran. It ends early only before a Stop line.
func Sprint(lines []Line, s *State, n uint64) uint64 {
	at, registers, left := int32(s.Line), s.Registers, n
	for ; left > 0; left-- {
		line := &lines[at]
		if line.Op == Stop {
			break
		}
		switch low := &registers[line.Slot].low; {
		case line.Op == Inc:
			*low++
			at = line.Next
		case *low > 0:
			*low--
			at = line.Next
		default:
			at = line.Else
		}
	}
	s.Line = int(at)
	s.Steps.low += n - left
	return n - left
}
