package vm

import (
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	const rodrego, long, bits = "1 INC 1 2\n2 END\n", "PUSH0\nOUT\nHALT\n", "1000 1001 1000 1000 1001 1000 1000 1000\n"
	for _, c := range []struct {
		name, src string
		opts      Options
		want      string // a machine, or "" for an error that names -m
	}{
		{"", rodrego, Options{}, "reustmann"},
		{"a.txt", rodrego, Options{}, "rodrego"},
		{"a.txt", "L0: R1- -> L0, L1\nL1: HALT", Options{}, "rodrego"},
		{"a.txt", "0+B_0-B*", Options{}, "rodrego"},
		{"a.txt", long, Options{}, "reustmann"},
		{"a.txt", "LIzHO]", Options{}, "reustmann"},
		{"a.txt", bits, Options{}, "wentel"},
		{"a.txt", "top: INC\nJEQ top, top", Options{}, "wentel"},
		{"a.txt", "786432", Options{Form: "godel"}, "rodrego"},
		{"a.txt", "786432", Options{}, ""},
		{"a.out", "\x7fELF\x00\n" + rodrego, Options{}, ""},
		{"a.txt", "", Options{}, ""},
		{"A.RAP", "nonsense", Options{}, "rodrego"},
		{"a.rm", "0+B_0-B*", Options{}, "reustmann"},
		{"a.rm", "0011", Options{}, "reustmann"},
		{"a.rm", "INC\nINC\nDEC\nHALT", Options{}, "reustmann"},
		{"a.wentel", "INC\nDEC", Options{}, "wentel"},
		{"a.rm", rodrego, Options{}, ""},
		{"a.rm", bits, Options{}, ""},
		{"a.rgo", long, Options{}, ""},
		{"a.wentel", rodrego, Options{}, ""},
		{"a.rm", rodrego, Options{Raw: true}, "reustmann"},
		{"a.rm", rodrego, Options{Machine: "RodRego"}, "rodrego"},
	} {
		switch m, err := Find(c.name, []byte(c.src), c.opts); {
		case err != nil && (c.want != "" || !strings.Contains(err.Error(), "-m")):
			t.Errorf("%s, %q: %v", c.name, c.src, err)
		case err == nil && m.Info().Name != c.want:
			t.Errorf("%s, %q: got %s, want %q", c.name, c.src, m.Info().Name, c.want)
		}
	}
}
