package vm_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

func TestJSONLineStreamsLongOutput(t *testing.T) {
	const maxHeld = 8 << 20
	p, err := machines.All().Load("", []byte("H"), vm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	process, _ := p.Start(vm.Setup{})
	var out strings.Builder
	line := vm.NewJSONLine(&out, p)
	if line.Write(bytes.Repeat([]byte("a"), maxHeld)); out.Len() > 0 {
		t.Error("output within the bound is not held back")
	}
	if line.Write([]byte("b")); out.Len() == 0 {
		t.Error("output beyond the bound is held back")
	}
	err = line.Finish(p, process, process.Result())
	want := `{"output_hex":"` + strings.Repeat("61", maxHeld) + `62","status":"paused","steps":0,"state":{"pc":0,"sp":0,"nz":false,"memory":{"0":2}}}` + "\n"
	if got := out.String(); err != nil || got != want {
		t.Errorf("got %.40s…%s: %v", got, got[max(0, len(got)-100):], err)
	}
}
