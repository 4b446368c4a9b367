package gene

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// compiled runs genes on the plain stepper, and returns the registers and the steps, or no steps if it does not halt.
func compiled(t *testing.T, genes []uint32, given []Value, maxSteps uint64) (registers []uint64, steps uint64) {
	numbers := []uint64{7, 2, 0, 5}
	code, _ := Compile(genes, numbers)
	p, err := rodrego.NewProgram(code)
	if err != nil {
		t.Fatal(err)
	}
	start := map[uint64]*big.Int{}
	for _, v := range given {
		start[numbers[v.Register]] = new(big.Int).SetUint64(v.Beans)
	}
	m, _ := rodrego.New(p, rodrego.Options{Registers: start})
	for ; m.Status() == machine.Paused; steps++ {
		if steps == maxSteps {
			return nil, 0
		}
		m.Step()
	}
	for _, number := range numbers {
		registers = append(registers, m.Register(number).Uint64())
	}
	return registers, steps
}

func TestCompiledProgramsEqualTheInterpreter(t *testing.T) {
	const maxSteps = 2000
	r, alphabet, m, halting := rand.New(rand.NewPCG(1, 2)), Alphabet(3), NewInterpreter(4), 0
	for range 5000 {
		genes := make([]uint32, r.IntN(12))
		for i := range genes {
			genes[i] = alphabet[r.IntN(len(alphabet))]
		}
		given := []Value{{0, r.Uint64N(5)}, {1, r.Uint64N(3)}}
		want, steps := compiled(t, genes, given, maxSteps)
		m.Load(genes)
		_, halted := m.Run(given, 2*maxSteps, maxSteps)
		if halted != (steps > 0) || halted && !slices.Equal(m.Registers, want) {
			t.Fatalf("%x on %v gives %v, halted %v; want %v after %d steps", genes, given, m.Registers, halted, want, steps)
		}
		if halted {
			halting++
			if _, halted := m.Run(given, 2*maxSteps, steps-1); halted {
				t.Fatalf("%x on %v takes %d steps, but halts in fewer", genes, given, steps)
			}
		}
	}
	if halting < 2500 {
		t.Errorf("only %d programs halted", halting)
	}
}

func TestGiving(t *testing.T) {
	got, _ := compiled(t, Giving([]Value{{0, 0}, {1, 77}}, 2), []Value{{0, 4}, {1, 9}}, 2000)
	if want := []uint64{0, 77, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
