package wentel

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func TestDevices(t *testing.T) {
	broken := errors.New("broken")
	var out bytes.Buffer
	mark := func(*Machine) error { return out.WriteByte('|') }
	for name, test := range map[string]struct {
		src    string
		opts   Options
		status machine.Status
		steps  int64
		output string
		err    error
	}{
		"shares the output in order": {".print \"a\"\nDEV10\n.print \"b\"", Options{Devices: map[Op]Device{10: mark}}, machine.Halted, 17, "a|b", nil},
		"replaces half the output":   {"OUT0\nOUT1", Options{Devices: map[Op]Device{Out1: mark}}, machine.Halted, 2, "|", nil},
		"is missing":                 {"NOP\nDEV11", Options{Devices: map[Op]Device{10: mark, 11: nil}}, machine.Fault, 1, "", nil},
		"is left out":                {"NOP\nOUT0", Options{Bare: true}, machine.Fault, 1, "", nil},
		"fails":                      {"DEV10\nNOP", Options{Devices: map[Op]Device{10: func(*Machine) error { return broken }}}, machine.Paused, 1, "", broken},
		"halts the machine":          {"DEV10\nDEV11", Options{Devices: map[Op]Device{10: func(m *Machine) error { return m.SetEP(256) }}}, machine.Halted, 1, "", nil},
		"keeps a loop from a proof":  {"a: DEV10\nJEQ 0, a", Options{Devices: map[Op]Device{10: func(*Machine) error { return nil }}}, machine.StepLimit, 200_000, "", nil},
	} {
		out.Reset()
		test.opts.Output = &out
		limit := machine.Steps(200_000)
		limit.StopAtLoop = true
		got, err := Run(t.Context(), []byte(test.src), test.opts, limit)
		if got.Status != test.status || got.Steps.Int64() != test.steps || out.String() != test.output || !errors.Is(err, test.err) {
			t.Errorf("a device that %s: got %+v, %q and %v", name, got.Result, &out, err)
		}
	}
	for _, code := range []Op{Right, 16} {
		if _, err := New(parse(t, "NOP", ParseOptions{}), Options{Devices: map[Op]Device{code: mark}}); err == nil {
			t.Errorf("a device was attached to %v", code)
		}
	}
}

func TestFaultCanBeMended(t *testing.T) {
	for src, reason := range map[string]string{"INC\nDEV12": "the code 1100 at address 255", "INC\n.data 2": "the POINT at address 255"} {
		m := load(t, parse(t, src, ParseOptions{}), Options{})
		fast(t, m, 9)
		if !strings.Contains(m.Result().Reason, reason) || !slices.Equal(m.Result().Places, []uint64{255}) || m.EP() != 255 {
			t.Errorf("%q: got %+v", src, m.Result())
		}
		if err := m.SetCell(255, byte(Inc)); err != nil || fast(t, m, 9) != machine.Halted || m.Cell(0) != 2 {
			t.Errorf("%q, mended: got %+v and %v", src, m.Result(), err)
		}
	}
}

func TestValuesOutOfRangeAreRefused(t *testing.T) {
	m := load(t, parse(t, "NOP", ParseOptions{Geometry: Geometry{Cells: 10}}), Options{})
	before := m.State()
	_, wide := NewProgram([]byte{16}, Geometry{})
	_, long := NewProgram(make([]byte, 17), Geometry{WordSize: 4})
	for i, err := range []error{m.SetEP(-1), m.SetEP(11), m.SetMP(10), m.SetCell(10, 0), m.SetCell(0, 16), wide, long} {
		if err == nil {
			t.Errorf("call %d was accepted", i+1)
		}
	}
	if !reflect.DeepEqual(m.State(), before) {
		t.Errorf("the state changed to %+v", m.State())
	}
}

func TestCloneAndResetShareNothingWithTheRun(t *testing.T) {
	p := parse(t, "INC\n.print \"ab\"\nINC", ParseOptions{})
	var first, second bytes.Buffer
	m := load(t, p, Options{Output: &first})
	fresh := m.State()
	plain(t, m, 12)
	clone := m.Clone(Options{Output: &second})
	fast(t, clone, 99)
	if first.String() != "a" || second.String() != "b" || m.Cell(0) != 1 || clone.Cell(0) != 2 || clone.Result().Steps.Int64() != 18 {
		t.Errorf("the machine printed %q, and its clone %q", &first, &second)
	}
	m.Reset()
	if !reflect.DeepEqual(m.State(), fresh) || m.LeftoverBits() != "" || m.Result().Steps.Sign() != 0 {
		t.Errorf("after Reset: %+v", m.State())
	}
	if allocs := testing.AllocsPerRun(10, func() { m.Load(p) }); allocs > 0 {
		t.Errorf("Load allocates %v times", allocs)
	}
}

func TestDeviceSeesTheStepCountInStepAndRun(t *testing.T) {
	const calls = 20_000 // enough for several bursts, and the plain steps between them
	p := parse(t, "again: INC\nNOP\nDEV10\nJEQ 0, again", ParseOptions{})
	enough := errors.New("enough")
	for name, advance := range map[string]func(*Machine) error{
		"Step": func(m *Machine) error { _, err := m.Step(); return err },
		"Run":  func(m *Machine) error { _, err := m.Run(t.Context(), machine.Limit{}); return err },
	} {
		var seen int64
		m := load(t, p, Options{Devices: map[Op]Device{10: func(m *Machine) error {
			if got, want := m.Result().Steps.Int64(), 4*seen+2; got != want {
				return fmt.Errorf("the device saw %d steps, not %d", got, want)
			}
			seen++
			if seen == calls {
				return enough
			}
			return nil
		}}})
		var err error
		for err == nil {
			err = advance(m)
		}
		if err != enough || m.Result().Steps.Int64() != 4*calls-1 {
			t.Errorf("%s: %v, after %v steps", name, err, m.Result().Steps)
		}
	}
}
