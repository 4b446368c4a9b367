package course_test

import (
	"math/big"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// guestRegisters is one more than the highest register that a guest here uses.
const guestRegisters = 5

// pack codes a list as one number: each item is so many 0s and a 1, from the right.
func pack(items []int) *big.Int {
	list, at := new(big.Int), 0
	for _, item := range items {
		list.SetBit(list, at+item, 1)
		at += item + 1
	}
	return list
}

// unpack returns the first item of a list, and the rest. An empty list gives 0s.
func unpack(list *big.Int) (uint64, *big.Int) {
	item := list.TrailingZeroBits()
	return uint64(item), new(big.Int).Rsh(list, item+1)
}

func finish(t *testing.T, src []byte, values map[uint64]*big.Int) *rodrego.Machine {
	t.Helper()
	p, err := rodrego.Parse(src, rodrego.ParseOptions{})
	if err != nil {
		t.Fatal(err)
	}
	m, err := rodrego.New(p, rodrego.Options{Registers: values})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := m.Run(t.Context(), machine.Limit{}); result.Status != machine.Halted {
		t.Fatalf("the run ended as %s (%v)", result.Status, err)
	}
	return m
}

func TestUniversalMachineAdds(t *testing.T) {
	values, err := rodrego.ParseValues(read(t, "../rodrego/universal.values"))
	if err != nil {
		t.Fatal(err)
	}
	if sum := finish(t, read(t, "../rodrego/universal.rgo"), values).Register(0); sum.Int64() != 7 {
		t.Errorf("3 + 4 = %v", sum)
	}
}

func TestUniversalMachineEqualsDirectRuns(t *testing.T) {
	for _, guest := range []struct {
		name, src string
		given     []int // registers 0, 1, 2 ...
	}{
		{"halt", "L0: HALT", []int{2, 1, 0, 3}},
		{"empty register 0", "L0: R0- -> L0, L2\nL1: HALT", []int{3, 2}},
		{"jump past the end", "L0: R0+ -> L7", []int{0}},
		{"past the end of the list", "L0: R3+ -> L1\nL1: R4- -> L0, L2\nL2: R4+ -> L3", nil},
		{"add", "L0: R1- -> L1, L2\nL1: R0+ -> L0\nL2: R2- -> L1, L3", []int{0, 2, 0, 5}},
		{"move register 0", "L0: R0- -> L1, L2\nL1: R2+ -> L0", []int{3, 4, 1, 2}},
		{"halve", "L0: R1- -> L1, L3\nL1: R1- -> L2, L3\nL2: R2+ -> L0", []int{0, 5}},
		{"subtract", "L0: R2- -> L1, L2\nL1: R1- -> L0, L2", []int{1, 2, 4}},
	} {
		t.Run(guest.name, func(t *testing.T) {
			given, values := append(guest.given, 0), map[uint64]*big.Int{}
			for r, value := range given {
				values[uint64(r)] = big.NewInt(int64(value))
			}
			direct := finish(t, []byte(guest.src), values)
			number, err := direct.Program().Format(rodrego.Godel)
			if err != nil {
				t.Fatal(err)
			}
			values, err = rodrego.ParseValues(append([]byte("1 "), number...))
			if err != nil {
				t.Fatal(err)
			}
			values[0], values[2] = big.NewInt(int64(given[0])), pack(given[1:])
			universal := finish(t, read(t, "../rodrego/universal.rgo"), values)

			got, rest := universal.Register(0).Uint64(), universal.Register(2)
			for r := range uint64(guestRegisters) {
				if want := direct.Register(r).Uint64(); got != want {
					t.Errorf("register %d is %d, and %d in a direct run", r, got, want)
				}
				got, rest = unpack(rest)
			}
		})
	}
}
