package gene

import "slices"

// An Interpreter runs genes without compiling them, and so moves a whole number at once. It serves one goroutine.
type Interpreter struct {
	Registers []uint64

	genes    []uint32
	partners []int // for a gene that opens a block the place of its end, and the other way round
	open     []int
}

// NewInterpreter returns an Interpreter with so many registers.
func NewInterpreter(registers int) *Interpreter {
	return &Interpreter{Registers: make([]uint64, registers)}
}

// Load sets the program.
func (m *Interpreter) Load(genes []uint32) {
	m.genes = balance(m.genes[:0], genes)
	m.partners = slices.Grow(m.partners[:0], len(m.genes))[:len(m.genes)]
	for pc, gene := range m.genes {
		if o, _, _ := unpack(gene); o.opens() {
			m.open = append(m.open, pc)
		} else if o == end {
			start := m.open[len(m.open)-1]
			m.open = m.open[:len(m.open)-1]
			m.partners[start], m.partners[pc] = pc, start
		}
	}
}

// Run runs up to maxGenes genes, and returns how many it ran. It reports whether
// the compiled program would have halted by then, and within so many steps.
func (m *Interpreter) Run(given []Value, maxGenes, maxSteps uint64) (ran uint64, halted bool) {
	r := m.Registers
	clear(r)
	for _, v := range given {
		r[v.Register] = v.Beans
	}
	steps := uint64(1) // of the compiled program, from its END
	for pc := 0; pc < len(m.genes); pc++ {
		if ran == maxGenes || steps > maxSteps {
			return ran, false
		}
		ran++
		steps++
		switch o, a, b := unpack(m.genes[pc]); o {
		case add:
			steps += 5*r[b] + 1
			r[a] += r[b]
		case move:
			steps += 2 * r[b]
			r[a] += r[b]
			r[b] = 0
		case subtract:
			steps += 5*r[b] + 1
			r[a] -= min(r[a], r[b])
		case increment:
			r[a]++
		case decrement:
			r[a] -= min(r[a], 1)
		case empty:
			steps += r[a]
			r[a] = 0
		case while, ifAny:
			if r[a] == 0 {
				pc = m.partners[pc]
			}
			r[a] -= min(r[a], 1)
		case ifNone:
			if r[a] > 0 {
				steps++
				pc = m.partners[pc]
			}
		case end:
			steps--
			if start := m.partners[pc]; op(m.genes[start]) == while {
				pc = start - 1
			}
		}
	}
	return ran, steps <= maxSteps
}
