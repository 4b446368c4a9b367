package machines

import (
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/vm"
)

func TestFind(t *testing.T) {
	const rodrego, long, bits = "1 INC 1 2\n2 END\n", "PUSH0\nOUT\nHALT\n", "1000 1001 1000 1000 1001 1000 1000 1000\n"
	for _, c := range []struct {
		name, src string
		opts      vm.Options
		want      string // a machine, or "" for an error that names -m
	}{
		{"", rodrego, vm.Options{}, "reustmann"},
		{"a.txt", rodrego, vm.Options{}, "rodrego"},
		{"a.txt", "L0: R1- -> L0, L1\nL1: HALT", vm.Options{}, "rodrego"},
		{"a.txt", "0+B_0-B*", vm.Options{}, "rodrego"},
		{"a.txt", long, vm.Options{}, "reustmann"},
		{"a.txt", "LIzHO]", vm.Options{}, "reustmann"},
		{"a.txt", bits, vm.Options{}, "wentel"},
		{"a.txt", "top: INC\nJEQ top, top", vm.Options{}, "wentel"},
		{"a.txt", "786432", vm.Options{Form: "godel"}, "rodrego"},
		{"a.txt", "786432", vm.Options{}, ""},
		{"a.out", "\x7fELF\x00\n" + rodrego, vm.Options{}, ""},
		{"a.txt", "", vm.Options{}, ""},
		{"A.RAP", "nonsense", vm.Options{}, "rodrego"},
		{"a.rm", "0+B_0-B*", vm.Options{}, ""},
		{"a.rm", "0-A*", vm.Options{}, "reustmann"},
		{"a.rm", "IDp:1+OH", vm.Options{}, "reustmann"},
		{"a.rm", "inc r0\ndecjz r1 HALT", vm.Options{}, ""},
		{"a.rm", "0: sub r4, 1, 2\n1: add r0, 0", vm.Options{}, ""},
		{"a.txt", "-4,1,2\n+0,0\nHALT", vm.Options{}, "rodrego"},
		{"a.rm", "0011", vm.Options{}, "reustmann"},
		{"a.rm", "INC\nINC\nDEC\nHALT", vm.Options{}, "reustmann"},
		{"a.wentel", "INC\nDEC", vm.Options{}, "wentel"},
		{"a.rm", rodrego, vm.Options{}, ""},
		{"a.rm", bits, vm.Options{}, ""},
		{"a.rgo", long, vm.Options{}, ""},
		{"a.wentel", rodrego, vm.Options{}, ""},
		{"a.rm", rodrego, vm.Options{Switches: map[string]bool{"raw": true}}, "reustmann"},
		{"a.rm", rodrego, vm.Options{Machine: "RodRego"}, "rodrego"},
	} {
		switch m, err := All().Find(c.name, []byte(c.src), c.opts); {
		case err != nil && (c.want != "" || !strings.Contains(err.Error(), "-m")):
			t.Errorf("%s, %q: %v", c.name, c.src, err)
		case err == nil && m.Info().Name != c.want:
			t.Errorf("%s, %q: got %s, want %q", c.name, c.src, m.Info().Name, c.want)
		}
	}
}
