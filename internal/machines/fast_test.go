package machines_test

import (
	"bufio"
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// drawProgram returns a program for a memory of any kind, and some of the addresses that it is likely to use.
func drawProgram(t *rapid.T, name string) (vm.Program, *rapid.Generator[uint64]) {
	var src strings.Builder
	opts := vm.Options{Machine: name}.Clone()
	size := uint64(8)
	switch name {
	case "reustmann":
		if rapid.Bool().Draw(t, "typed") {
			src.WriteString(".types int:int\n")
		}
		for _, word := range rapid.SliceOfN(rapid.SampledFrom([]int{0, 0, 0, 3, 4, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 16, 17, 26, 27, 32, 32, 33, 33, 34, 35, 36, 37, 2}), 4, 20).Draw(t, "words") {
			fmt.Fprintln(&src, ".word", word)
		}
		size = rapid.SampledFrom([]uint64{20, 300, 1<<16 + 1, 1 << 32}).Draw(t, "length")
		opts.Form = "long"
		opts.Numbers["length"] = size
		opts.Numbers["width"] = 32
	case "wentel":
		wordSize := rapid.SampledFrom([]uint64{8, 20}).Draw(t, "word size")
		size = map[uint64]uint64{8: 200, 20: 8200}[wordSize] // the program lies across two pages
		operand := rapid.SampledFrom([]string{"top", "top", "0", "1", fmt.Sprint(size - 1), fmt.Sprint(size/2 - 5)})
		src.WriteString("top:\n")
		for _, op := range rapid.SliceOfN(rapid.SampledFrom(strings.Fields("NOP INC INC DEC LEFT RIGHT HERE OUT0 OUT1 POINT JEQ")), 2, 10).Draw(t, "code") {
			switch op {
			case "POINT":
				op += " " + operand.Draw(t, "cell")
			case "JEQ":
				op += " " + operand.Draw(t, "cell") + ", top"
			}
			fmt.Fprintln(&src, op)
		}
		src.WriteString("JEQ 3, top\n")
		opts.Numbers["word-size"] = wordSize
		opts.Numbers["cells"] = size
	default:
		for line := range 6 {
			fmt.Fprintln(&src, line, "DEB", rapid.IntRange(0, 3).Draw(t, "r"), rapid.IntRange(0, 7).Draw(t, "next"), 10+line)
			fmt.Fprintln(&src, 10+line, "INC", rapid.IntRange(0, 3).Draw(t, "r"), rapid.IntRange(0, 7).Draw(t, "next"))
		}
		src.WriteString("6 END\n")
	}
	p, err := machines.All().Load("", []byte(src.String()), opts)
	if err != nil {
		t.Fatal(err)
	}
	return p, rapid.OneOf(rapid.Uint64Range(0, min(size-1, 30)), rapid.Uint64Range(size-min(size, 30), size-1))
}

// drawSetup returns two equal setups, each with streams of its own.
func drawSetup(t *rapid.T) (setups [2]vm.Setup) {
	input := rapid.StringMatching(`[1-9][0-9]{0,3}`).Draw(t, "input")
	given := cases.Register{Number: rapid.Uint64Range(0, 5).Draw(t, "register"), Value: big.NewInt(rapid.Int64Range(0, 9).Draw(t, "value"))}
	for i := range setups {
		setups[i] = vm.Setup{Input: strings.NewReader(input), Output: new(bytes.Buffer), Registers: []cases.Register{given}}
	}
	return setups
}

func wantSame(t *rapid.T, got, want vm.Process, setups [2]vm.Setup) {
	var states [2]bytes.Buffer
	for i, p := range []vm.Process{got, want} {
		w := bufio.NewWriter(&states[i])
		view := p.View(vm.Window{})
		fmt.Fprintf(w, "%s after %v, output %q %s, registers %v, ", p.Result().Status, p.Result().Steps, setups[i].Output, view.Bits, view.Registers)
		p.WriteState(w)
		w.Flush()
	}
	if states[0].String() != states[1].String() {
		t.Fatalf("got  %.400s\nwant %.400s", &states[0], &states[1])
	}
}

func TestRestartEqualsStart(t *testing.T) {
	for _, name := range machines.All().Names() {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p, _ := drawProgram(t, name)
			used, _ := p.Start(drawSetup(t)[0])
			for range 3 {
				if rapid.Bool().Draw(t, "clone") {
					used = used.Clone(drawSetup(t)[0])
				}
				setups := drawSetup(t)
				if err := used.(vm.Restartable).Restart(setups[0]); err != nil {
					t.Fatal(err)
				}
				fresh, _ := p.Start(setups[1])
				wantSame(t, used, fresh, setups)

				steps := rapid.Uint64Range(0, 3000).Draw(t, "steps")
				used.Run(t.Context(), machine.Steps(steps))
				used.Step()
				for range steps + 1 {
					fresh.Step()
				}
				wantSame(t, used, fresh, setups)
			}
		}))
	}
}

func TestWatchingStopsWherePlainStepsWould(t *testing.T) {
	for _, name := range []string{"reustmann", "wentel"} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p, address := drawProgram(t, name)
			places := rapid.SliceOfN(address, 0, 2).Draw(t, "places")
			cells := rapid.SliceOfN(rapid.Map(address, vm.MemoryCell), 0, 2).Draw(t, "cells")
			setups := drawSetup(t)
			fast, _ := p.Start(setups[0])
			plain, _ := p.Start(setups[1])
			watched := func() (values []uint64) {
				for _, cell := range cells {
					values = append(values, plain.Get(cell, new(big.Int)).Uint64())
				}
				return values
			}
			stride := fast.(vm.HasWatch).Watching(places, cells)
			for range 8 {
				n := 1500 - rapid.Uint64Range(0, 1500).Draw(t, "steps short")
				stride(n)
				before := watched()
				for range n {
					plain.Step()
					if slices.Contains(places, plain.Next()) || !slices.Equal(watched(), before) {
						break
					}
				}
				wantSame(t, fast, plain, setups)
			}
		}))
	}
}
